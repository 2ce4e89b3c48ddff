//! Signals, and what is built on them.

pub(super) mod action;
pub(crate) mod ctrl_c;
pub(crate) mod interrupt;
mod queue;
#[cfg(feature = "terminal")]
pub(crate) mod readline;
pub(crate) mod unblock;

use std::ffi::c_int;

pub(crate) use queue::SignalQueue;

use crate::os::signals::Signal;

pub(crate) fn number(signal: Signal) -> c_int {
    match signal {
        Signal::Interrupt => libc::SIGINT,
        Signal::Terminate => libc::SIGTERM,
        Signal::HangUp => libc::SIGHUP,
        Signal::Quit => libc::SIGQUIT,
        Signal::Suspend => libc::SIGTSTP,
        Signal::Continue => libc::SIGCONT,
        Signal::Resize => libc::SIGWINCH,
        Signal::User1 => libc::SIGUSR1,
        Signal::User2 => libc::SIGUSR2,
    }
}

fn from_number(wanted: c_int) -> Option<Signal> {
    use Signal::*;
    let all = [Interrupt, Terminate, HangUp, Quit, Suspend, Continue, Resize, User1, User2];
    all.into_iter().find(|signal| number(*signal) == wanted)
}

/// Lets a signal that a front caught do what it would have done without us, which as a rule ends the process.
pub(crate) fn reraise(signal: Signal) {
    // SAFETY: `raise` has no preconditions.
    unsafe { libc::raise(number(signal)) };
}

/// What stops the process, as Ctrl-Z does, and returns when it is continued.
#[cfg(feature = "terminal")]
pub(crate) const SUSPEND: Option<fn(bool)> = Some(suspend);

#[cfg(feature = "terminal")]
fn suspend(whole_group: bool) {
    use action::{action, handled_by, set_action};
    use libc::SIGTSTP;

    let found = action(SIGTSTP);
    if found.sa_sigaction == libc::SIG_IGN {
        return;
    }
    if whole_group {
        // Sent to the process, the signal might stop this thread only after it has gone on.
        set_action(SIGTSTP, &handled_by(libc::SIG_IGN, 0));
        let _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
    }
    set_action(SIGTSTP, &handled_by(libc::SIG_DFL, 0));
    reraise(Signal::Suspend);
    set_action(SIGTSTP, &found);
}
