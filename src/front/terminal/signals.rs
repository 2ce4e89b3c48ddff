//! What each signal means at a terminal.

use std::sync::Arc;

use super::Shared;
use super::inbox::Phase;
use crate::front::stdio::{self, SignalThread, Signals};
use crate::link::{Facts, Request};
use crate::os::process;
use crate::os::signals::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

pub(super) fn watch(shared: &Arc<Shared>, signals: Signals) -> Option<SignalThread> {
    // A host keeps all of its signals unless the front has the keyboard, and so a terminal to restore.
    let for_keyboard = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGCONT, SIGWINCH];
    let needed = if shared.facts.keyboard || signals == Signals::Own { &for_keyboard[..] } else { &[] };
    let (watched, mut size) = (shared.clone(), (shared.facts.columns, shared.facts.rows));
    SignalThread::start(signals, needed, &shared.life, move |_, signal| {
        act(&watched, signal, &mut size);
    })
}

fn act(shared: &Shared, signal: i32, size: &mut (u16, u16)) {
    let life = &shared.life;
    let mut inbox = shared.inbox();
    let (at_prompt, program_runs) = (inbox.phase == Phase::Ready && inbox.serving.is_none(), inbox.program_runs);
    // Set before the cancel is sent, so that it cannot outlast the command that it is meant for.
    inbox.interrupted |= signal == SIGINT;
    inbox.was_stopped |= matches!(signal, SIGTSTP | SIGCONT);
    drop(inbox);
    match signal {
        SIGQUIT if program_runs => {}
        SIGINT => {
            if at_prompt || program_runs {
                life.announce(signal)
            } else {
                life.obey(signal)
            }
            shared.waker.wake();
            if at_prompt
                && let Some(mut screen) = shared.screen_if_free()
                && shared.inbox().must_yield()
            {
                screen.evict_editor();
            }
        }
        SIGTSTP => {
            match shared.screen_if_free() {
                Some(mut screen) => screen.suspend(false),
                None => process::suspend(false),
            }
            shared.inbox().stale = true;
            shared.waker.wake();
        }
        SIGWINCH | SIGCONT => {
            let (columns, rows) = stdio::size();
            if std::mem::replace(size, (columns, rows)) != (columns, rows) {
                shared.send(Request::Facts(Facts { columns, rows, ..shared.facts.clone() }));
                if let Some(mut screen) = shared.screen_if_free() {
                    screen.resized();
                }
            }
            if signal == SIGCONT
                && let Some(mut screen) = shared.screen_if_free()
            {
                screen.continued();
            }
            life.announce(signal);
            shared.inbox().stale = true;
            shared.waker.wake();
        }
        _ => life.obey(signal),
    }
}
