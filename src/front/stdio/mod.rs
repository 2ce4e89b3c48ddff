//! The front for a run with no keyboard: standard input in, standard output and error out.
//!
//! The terminal front is built on the same parts.

mod input;
mod lifecycle;
#[cfg(feature = "cli")]
mod one_shot;
mod output;
mod signals;

use std::sync::Arc;

pub(crate) use input::Reader;
pub(crate) use lifecycle::Lifecycle;
#[cfg(feature = "cli")]
pub(crate) use one_shot::OneShot;
pub(crate) use output::{Pace, write};
pub(crate) use signals::{SignalOwner, SignalThread};

use crate::link::{Ending, Event, Facts, Input, Link, Query, Reply, Request};
use crate::os::stream::{STDERR, STDIN, STDOUT};
use crate::text::{ColorChoice, ColorDepth};

pub(crate) fn facts(color: ColorChoice) -> Facts {
    let screen = STDOUT.is_terminal();
    let (columns, rows) = size();
    Facts {
        screen,
        stdin: true,
        piped: !STDIN.is_terminal(),
        columns,
        rows,
        stdout_colors: ColorDepth::detect(color, screen),
        stderr_colors: ColorDepth::detect(color, STDERR.is_terminal()),
        term: std::env::var("TERM").unwrap_or_default(),
        encoding: encoding(),
        ..Facts::default()
    }
}

/// The size of the terminal that output goes to, or zeros.
pub(crate) fn size() -> (u16, u16) {
    Some(STDOUT.size()).filter(|size| *size != (0, 0)).unwrap_or_else(|| STDERR.size())
}

/// The locale's character set, as in `en_GB.UTF-8`. Where it names none, that is what the shell writes.
fn encoding() -> String {
    let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set).unwrap_or_default();
    let named = locale.split('@').next().and_then(|locale| locale.split_once('.')).map(|(_, name)| name);
    named.filter(|name| !name.eq_ignore_ascii_case("utf8")).unwrap_or("UTF-8").to_uppercase()
}

/// Runs `input`, closes the session, and returns once the engine has said so.
pub(crate) fn run(link: Arc<dyn Link>, input: Input, signals: SignalOwner) -> Ending {
    let lifecycle = Arc::new(Lifecycle::new(link.clone()));
    let (start, started) = std::sync::mpsc::channel::<()>();
    let _watcher = SignalThread::start(signals, &[], &lifecycle, move |lifecycle, signal| {
        // A cancel means nothing to the engine until there is a run.
        let _ = started.recv();
        lifecycle.obey(signal);
    });
    link.send(Request::Run { id: 1, input });
    drop(start);
    receive_events(&lifecycle)
}

fn receive_events(lifecycle: &Lifecycle) -> Ending {
    let (link, _registration) = (&lifecycle.link, lifecycle.writer.register());
    let (mut reader, mut pace) = (Reader::new(link.clone()), Pace::default());
    loop {
        let Some(event) = link.receive() else { return lifecycle.lost() };
        let pause = pace.after(&event);
        match event {
            Event::Output { stream, bytes } => write(lifecycle, stream, &bytes),
            Event::Done { done, .. } => lifecycle.close(done.status, done.exit),
            Event::Query { id, query: Query::Input { bytes } } => reader.ask(id, bytes),
            Event::Query { id, .. } => link.send(Request::Reply { id, reply: Reply::End }),
            Event::Withdraw { id } => reader.withdraw(id),
            Event::Stuck { status } => return Ending::Stuck(status),
            Event::Closed { status } => return lifecycle.closed(status),
            _ => {}
        }
        pause.take();
    }
}
