//! `moonshell serve`: an app with no prompt of its own.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::options::{Arguments, Options, own_option};
use super::report::usage_error;
use super::{launch, run};
use crate::Shell;
use crate::engine::EngineSender;
use crate::front::stdio::{self, Lifecycle, SignalOwner, SignalThread};
use crate::link::{Ending, Event, Facts, Link, Request, Stop, Stream};
use crate::os::signals::{Signal, SignalQueue};
use crate::os::stream::{STDERR, STDOUT};
use crate::script::Fault;

/// How long such a server waits for a further client, unless it is told otherwise.
const IDLE_TIMEOUT: Duration = Duration::from_secs(10 * 60);

const USAGE: &str = "usage: moonshell serve APP SOCKET [--idle-timeout DURATION]";

pub(super) fn serve(Arguments { mut before, after, .. }: Arguments) -> Result<i32, Fault> {
    if let [mark, socket, _] = &after[..]
        && mark == launch::FOR_CLIENT
    {
        return serve_for_client(&crate::os::bytes::path(socket));
    }
    let [app, socket] = &take_options(after, &mut before)?[..] else { return Err(usage_error(USAGE)) };
    let options = Options::read(&before)?;
    let of_one_session = [
        ("-c", options.line.is_some()),
        ("--json", options.json),
        ("--answer", !options.answers.is_empty()),
        ("--yes", options.yes),
        ("--keep-going", options.keep_going),
        ("--listen", options.listen.is_some()),
    ];
    if let Some((name, _)) = of_one_session.into_iter().find(|(_, given)| *given) {
        return Err(usage_error(format!("{name} does not go with 'serve'")));
    }
    run_server(
        run::load(run::builder(Some(app)).sandbox(options.sandbox))?,
        &crate::os::bytes::path(socket),
        &options,
        false,
    )
}

fn serve_for_client(shared: &Path) -> Result<i32, Fault> {
    let arguments = serde_json::from_reader(std::io::stdin()).map_err(|_| usage_error(USAGE))?;
    // Before the app loads, which may change the working folder.
    let of_folder = launch::socket_of_folder(shared);
    let (shell, Options { reload, idle_timeout, .. }, _) = run::load_and_read(arguments)?;
    let socket = if shell.engine.runtime.live().settings().server_per_folder { &of_folder } else { shared };
    let options = Options { reload, idle_timeout: idle_timeout.or(Some(IDLE_TIMEOUT)), ..Options::default() };
    run_server(shell, socket, &options, true)
}

/// Moves our options to `options`, wherever they stand before a `--`, and returns the other words.
fn take_options(words: Vec<String>, options: &mut Vec<String>) -> Result<Vec<String>, Fault> {
    let (mut operands, mut rest) = (Vec::new(), &words[..]);
    while let Some(word) = rest.first().filter(|word| *word != "--") {
        let length = own_option(rest);
        if length.is_none() && word.starts_with('-') {
            return Err(usage_error(format!("unknown option '{word}'\n{USAGE}")));
        }
        let taken;
        (taken, rest) = rest.split_at(length.unwrap_or(1));
        if length.is_some() { options.extend_from_slice(taken) } else { operands.extend_from_slice(taken) }
    }
    operands.extend(rest.iter().skip(1).cloned());
    Ok(operands)
}

fn run_server(mut shell: Shell, socket: &Path, options: &Options, detach: bool) -> Result<i32, Fault> {
    shell.adopt(options.session()?, options.front(Vec::new())?, options.reload, options.log_level);
    start(&mut shell, socket, options, detach).map_err(|error| error.to_string())?;
    Ok(shell.serve())
}

fn start(shell: &mut Shell, socket: &Path, options: &Options, detach: bool) -> Result<(), crate::Error> {
    // Signals are caught before the socket is there, so that none can leave it behind.
    let queue = SignalQueue::install(SignalOwner::Shell.of_stdio());
    shell.listen_until_idle(socket, options.idle_timeout)?;
    // Until now the server has shared its client's terminal, so that Ctrl-C ends a load that hangs.
    if detach {
        crate::os::daemon::detach()?;
    }
    let (facts, sender) =
        (Facts { stdin: false, piped: false, ..stdio::facts(options.color) }, shell.engine.sender.clone());
    shell.open_console_with(facts, move |link| log(link, sender, queue))
}

/// The console of a server: it shows the output that belongs to no client, and acts on signals.
fn log(link: Arc<dyn Link>, sender: EngineSender, queue: Option<SignalQueue>) -> Ending {
    let lifecycle = Arc::new(Lifecycle::new(link.clone()));
    let _registration = lifecycle.writer.register();
    let obey = move |lifecycle: &Lifecycle, signal| {
        lifecycle.announce(signal);
        if matches!(signal, Signal::Interrupt | Signal::Terminate | Signal::HangUp) {
            // Besides the stop, this has a script that is stuck reported. A second signal cuts the cleanup short.
            match lifecycle.is_terminating() {
                false => lifecycle.terminate(Ending::Finished(0)),
                true => lifecycle.link.send(Request::Cancel(Stop::Terminate)),
            }
            sender.stop(0);
        }
    };
    let _watcher = queue.and_then(|queue| SignalThread::with(queue, &lifecycle, obey));
    loop {
        match link.receive() {
            // A log that nobody reads any more is no reason to stop serving.
            Some(Event::Output { stream, bytes }) => {
                _ = if stream == Stream::Stdout { STDOUT } else { STDERR }.write_all(&bytes, &lifecycle.impatient);
            }
            Some(Event::Stuck { status }) => return Ending::Stuck(status),
            Some(Event::Closed { status }) => return lifecycle.closed(status),
            Some(_) => {}
            None => return lifecycle.lost(),
        }
    }
}
