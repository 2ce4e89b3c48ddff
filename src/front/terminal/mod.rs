//! The front for a person at a terminal: the prompt, questions, menus, progress, the pager and raw keys.
//!
//! The calling thread runs the [`MainLoop`] and is the only one that reads keys. A second thread receives events
//! ([`events`]), and a third acts on signals. They meet in [`TerminalState`], and all of them draw through one [`screen`].

mod editor;
mod events;
mod field;
mod gauge;
mod inbox;
mod keyboard;
mod main_loop;
mod progress;
mod query;
mod screen;
mod shared;
mod signals;

use std::sync::Arc;
use std::{io, thread};

#[cfg(fuzzing)]
pub(crate) use keyboard::typed_characters;
use main_loop::MainLoop;
use shared::TerminalState;

use crate::front::stdio::{self, Lifecycle, SignalOwner};
use crate::link::{Ending, Facts, Input, Link, Request, Stream};
use crate::os::stream::{STDERR, STDIN};
use crate::os::terminal::stdin_terminal;
use crate::text::ColorChoice;

/// What this front can do here, or `None` if that is no more than [`stdio`] does.
pub(crate) fn facts(color: ColorChoice, wants_prompt: bool) -> Option<Facts> {
    let plain = stdio::facts(color);
    let interactive = wants_prompt && !plain.piped && plain.screen;
    let can_draw = interactive || STDERR.is_terminal();
    // Questions stay on the screen even if standard error is redirected, or the terminal would echo a secret.
    let keyboard = STDIN.is_terminal() && (can_draw || stdin_terminal().is_some());
    let progress = can_draw && !screen::is_dumb(&plain.term);
    (keyboard || progress).then_some(Facts {
        interactive,
        keyboard,
        progress,
        feeds: keyboard,
        feeds_pager: keyboard,
        stdin: !interactive,
        ..plain
    })
}

/// Runs `input`, or without one the prompt, and returns with the terminal as it was.
pub(crate) fn run(link: Arc<dyn Link>, facts: Facts, input: Option<Input>, signals: SignalOwner) -> Ending {
    let lifecycle = Arc::new(Lifecycle::new(link));
    start(&lifecycle, facts, input, signals).unwrap_or_else(|error| {
        lifecycle.terminate(Ending::Finished(1));
        stdio::write(&lifecycle, Stream::Stderr, format!("error: cannot use the terminal: {error}\n").as_bytes());
        Ending::Finished(1)
    })
}

fn start(lifecycle: &Arc<Lifecycle>, facts: Facts, input: Option<Input>, signals: SignalOwner) -> io::Result<Ending> {
    let shared = Arc::new(TerminalState::new(lifecycle.clone(), facts, input.is_none())?);
    let _registration = shared.reader.register();
    // Signals wait until the run is sent, since a cancel means nothing to the engine before that.
    let mut screen = shared.screen();
    let inbox = shared.inbox();
    let watcher = signals::watch(&shared, signals);
    screen.set_signal_queue(watcher.as_ref().map(|watcher| Arc::downgrade(&watcher.queue)).unwrap_or_default());
    if let Some(input) = input {
        lifecycle.link.send(Request::Run { id: 0, input });
    }
    drop((inbox, screen));
    if shared.facts.interactive {
        crate::os::ctrl_c::note_prompt();
        events::intercept_until_prompt(&shared);
    }
    let for_events = shared.clone();
    thread::Builder::new().name("moonshell-events".into()).spawn(move || events::run(&for_events))?;
    Ok(MainLoop::new(shared.clone()).run())
}
