//! `moonshell mcp`: an app's commands, or a running server's, as tools for an agent.

use std::sync::Arc;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::common::value;
use crate::cli::options::Options;
use crate::cli::report::usage_error;
use crate::cli::{attach, launch, run};
use crate::front::mcp::{Mcp, Selection};
use crate::front::remote::ConnectError;
use crate::link::{Ending, Link, SessionOptions};
use crate::os::socket::names_socket;
use crate::os::stream::{self, RawStream};
use crate::os::{bytes, ctrl_c};
use crate::script::{Fault, Reload};
use crate::session::SessionKind;

pub(super) fn definition() -> Command {
    let app = Arg::new("APP").value_name("APP|SOCKET").required(true);
    without_app().args(Options::shared(&["reload"])).arg(app.help("A Lua file, a folder of them, or a server's socket"))
}

fn without_app() -> Command {
    let about = "Serves an app's commands as Model Context Protocol tools, on standard input and output.";
    Command::new("mcp").about(about).args(Options::shared(&["sandbox", "timeout", "log-level"])).args([
        Arg::new("only")
            .long("only")
            .value_name("PATTERN")
            .action(ArgAction::Append)
            .help("Offers only the tools whose names match, where * stands for anything; repeatable"),
        Arg::new("read-only")
            .long("read-only")
            .action(ArgAction::SetTrue)
            .help("Offers only the commands with effect = \"reads\""),
    ])
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    serve(Some(value(matches, "APP")), Options::from(matches), matches)
}

/// `PROGRAM --mcp`, for the app that the program holds.
pub(in crate::cli) fn serve_bundled(words: Vec<String>, program: &str) -> Result<i32, Fault> {
    super::parse_words(words, without_app().bin_name(format!("{program} --mcp")), |matches| {
        serve(None, Options { reload: Some(Reload::Off), ..Options::from(matches) }, matches)
    })
}

fn serve(target: Option<&str>, options: Options, matches: &ArgMatches) -> Result<i32, Fault> {
    let patterns = matches.get_many("only").into_iter().flatten().cloned().collect();
    let selection = Selection { patterns, read_only: matches.get_flag("read-only") };
    // Before the app loads, since a script or a C module may print or start a program meanwhile.
    let streams = stream::reserve().map_err(|error| format!("cannot take over standard input and output: {error}"))?;
    let socket = target.filter(|target| names_socket(&bytes::path(target)).unwrap_or(false));
    let status = match socket {
        Some(socket) => serve_socket(socket, &options, streams, selection),
        None => serve_app(target, &options, streams, selection),
    };
    status.map(ctrl_c::pass_on)
}

type Streams = (RawStream, RawStream);

fn serve_app(app: Option<&str>, options: &Options, streams: Streams, selection: Selection) -> Result<i32, Fault> {
    let mut shell = run::load(run::builder(app).sandbox(options.sandbox))?;
    let (session, sender) = (options.session()?, shell.engine.sender.clone());
    shell.adopt(session.clone(), options.front(Vec::new())?, options.reload, options.log_level);
    shell.engine.watch_by_default(Reload::Auto);
    let open =
        move |facts| Ok(sender.open_extra(SessionKind::Remote, SessionOptions { facts, ..session.clone() })?.link());
    let front = Mcp { streams, selection, open: Arc::new(open), is_attached: false };
    shell.open_console_with(Mcp::facts(), |link| front.run(link)).map_err(|error| error.to_string())?;
    Ok(shell.serve())
}

fn serve_socket(socket: &str, options: &Options, streams: Streams, selection: Selection) -> Result<i32, Fault> {
    let (path, session, name) = (bytes::path(socket), options.session()?, socket.to_owned());
    let unreached = move |why: ConnectError| format!("cannot reach {name}: {why}");
    let (client, hello) = launch::connect(&path).map_err(&unreached)?;
    if !hello.offers_tools {
        let version = hello.version;
        return Err(usage_error(format!(
            "the server is built on moonshell {version}, which offers no tools: MCP needs it to be built on a later one"
        )));
    }
    attach::check_server(options, &hello, true)?;
    let link =
        client.open(SessionOptions { facts: Mcp::facts(), ..session.clone() }, Vec::new()).map_err(&unreached)?;
    let open = move |facts| {
        let (client, _) = launch::connect(&path).map_err(&unreached)?;
        let link = client.open(SessionOptions { facts, ..session.clone() }, Vec::new()).map_err(&unreached)?;
        Ok(link as Arc<dyn Link>)
    };
    match (Mcp { streams, selection, open: Arc::new(open), is_attached: true }).run(link.clone()) {
        Ending::Finished(status) => Ok(status),
        Ending::Signalled(signal) => Ok(signal.status()),
        Ending::Stuck(status) => Err(Fault::new(status, attach::STUCK)),
        Ending::Lost => Err(link.fault().to_owned().into()),
    }
}
