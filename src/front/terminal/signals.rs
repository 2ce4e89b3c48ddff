//! What each signal means at a terminal.

use std::sync::Arc;

use super::TerminalState;
use super::inbox::Phase;
use crate::front::stdio::{self, SignalOwner, SignalThread};
use crate::link::{Facts, Request};
use crate::os::signals::{SUSPEND, Signal};

pub(super) fn watch(shared: &Arc<TerminalState>, signals: SignalOwner) -> Option<SignalThread> {
    // A host keeps all of its signals unless the front has the keyboard, and so a terminal to restore.
    let for_keyboard = [
        Signal::Interrupt,
        Signal::Terminate,
        Signal::HangUp,
        Signal::Quit,
        Signal::Suspend,
        Signal::Continue,
        Signal::Resize,
    ];
    let needed = if shared.facts.keyboard || signals == SignalOwner::Shell { &for_keyboard[..] } else { &[] };
    let (watched, mut size) = (shared.clone(), (shared.facts.columns, shared.facts.rows));
    SignalThread::start(signals, needed, &shared.lifecycle, move |_, signal| {
        act(&watched, signal, &mut size);
    })
}

fn act(shared: &TerminalState, signal: Signal, size: &mut (u16, u16)) {
    let lifecycle = &shared.lifecycle;
    let mut inbox = shared.inbox();
    let (at_prompt, program_runs) = (inbox.phase == Phase::Ready && inbox.serving.is_none(), inbox.program_runs);
    // Set before the cancel is sent, so that it cannot outlast the command that it is meant for.
    inbox.interrupted |= signal == Signal::Interrupt;
    inbox.was_stopped |= matches!(signal, Signal::Suspend | Signal::Continue);
    drop(inbox);
    match signal {
        Signal::Quit if program_runs => {}
        Signal::Interrupt => {
            if at_prompt || program_runs {
                lifecycle.announce(signal)
            } else {
                lifecycle.obey(signal)
            }
            shared.waker.wake();
            if at_prompt
                && let Some(mut screen) = shared.screen_if_free()
                && shared.inbox().must_yield()
            {
                screen.stop_editor();
            }
        }
        Signal::Suspend => {
            match shared.screen_if_free() {
                Some(mut screen) => screen.suspend(false),
                None => SUSPEND.into_iter().for_each(|suspend| suspend(false)),
            }
            shared.inbox().stale = true;
            shared.waker.wake();
        }
        Signal::Resize | Signal::Continue => {
            let (columns, rows) = stdio::size();
            if std::mem::replace(size, (columns, rows)) != (columns, rows) {
                shared.send(Request::Facts(Facts { columns, rows, ..shared.facts.clone() }));
                if let Some(mut screen) = shared.screen_if_free() {
                    screen.resized();
                }
            }
            if signal == Signal::Continue
                && let Some(mut screen) = shared.screen_if_free()
            {
                screen.continued();
            }
            lifecycle.announce(signal);
            shared.inbox().stale = true;
            shared.waker.wake();
        }
        _ => lifecycle.obey(signal),
    }
}
