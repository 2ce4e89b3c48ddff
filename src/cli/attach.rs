//! `moonshell attach`: the fronts of a local run, on a server's session.

use super::options::{self, Arguments, Invocation, Options};
use super::report::usage_error;
use super::{launch, run};
use crate::front::remote::{ConnectError, Hello};
use crate::link::{Ending, SessionOptions};
use crate::os::bytes;
use crate::os::socket::names_socket;
use crate::script::Fault;
use crate::session::ThemeSource;

const USAGE: &str = "usage: moonshell attach SOCKET|APP [-c LINE | WORD...]";

pub(super) const STUCK: &str = "the server is stuck inside one call that cannot be interrupted";

pub(super) fn attach(Arguments { before: first, after, .. }: Arguments) -> Result<i32, Fault> {
    let Arguments { before, app, after } = match options::parse(after)? {
        Invocation::Print(text) => return super::report::print(&text),
        Invocation::Run(arguments) => arguments,
    };
    let (before, target) = ([first, before].concat(), app.ok_or_else(|| usage_error(USAGE))?);
    let unreached = |why: ConnectError| Fault::from(format!("cannot attach to {target}: {why}"));
    let is_socket =
        names_socket(&bytes::path(&target)).map_err(|error| unreached(ConnectError::Failed(error.to_string())))?;
    let (client, hello) = match is_socket {
        true => launch::connect(&bytes::path(&target)).map_err(unreached)?,
        false => launch::reach(&target, &before, &after)?,
    };
    let (ours, words) = run::split_by(after, &hello.options);
    let options = Options::read(&[before, ours].concat())?;
    check_server(&options, &hello, is_socket)?;
    // Whoever names a socket means that server, wherever it runs.
    hello.surroundings.iter().filter(|_| !is_socket).for_each(super::surroundings::warn_of_differences);
    let (app_options, words) = options.part_session_from_command(words, &hello.options);
    if !app_options.is_empty() && !hello.takes_app_options {
        return Err(usage_error(format!(
            "the server is built on moonshell {}, which keeps no options for a session: give them with each command",
            hello.version
        )));
    }
    let (facts, serve) = options.front(words)?.prepare();
    let session = with_theme_file(SessionOptions { facts, ..options.session()? });
    let link = client.open(session, app_options).map_err(|why| match why {
        ConnectError::WrongOptions(why) => usage_error(why),
        other => unreached(other),
    })?;
    match serve(link.clone()) {
        Ending::Finished(status) => Ok(status),
        Ending::Signalled(signal) => Ok(signal.status()),
        Ending::Stuck(status) => Err(Fault::new(status, STUCK)),
        Ending::Lost => Err(link.fault().to_owned().into()),
    }
}

/// Refuses the options that a server which is running cannot take on.
pub(super) fn check_server(options: &Options, server: &Hello, named_by_socket: bool) -> Result<(), Fault> {
    let too_late = |option: &str| {
        format!("the server is running without {option}, which it can only start with; 'shutdown' stops it")
    };
    Err(usage_error(match options {
        Options { listen: Some(_), .. } => "--listen does not go with 'attach'".to_owned(),
        Options { sandbox: true, .. } if !server.sandbox => too_late("--sandbox"),
        Options { reload: Some(mode), .. } if server.reload.parse() != Ok(*mode) => too_late("that --reload mode"),
        Options { idle_timeout: Some(_), .. } if named_by_socket => {
            "--idle-timeout is for 'serve' and for 'attach APP'".to_owned()
        }
        _ => return Ok(()),
    }))
}

/// The server has another working folder, and may not read files for its clients at all.
fn with_theme_file(mut options: SessionOptions) -> SessionOptions {
    if let Some(ThemeSource::File(path)) = options.theme.as_deref().map(ThemeSource::named) {
        options.theme_text = crate::text::read_text(&path).ok().map(|decoded| decoded.text);
        options.theme = Some(std::path::absolute(&path).unwrap_or(path).display().to_string());
    }
    options
}
