//! A console's control events, as the signals that are nearest to them, and what is built on them.

#[cfg(feature = "terminal")]
pub(crate) mod ctrl_c;
mod handler;
mod queue;
#[cfg(feature = "terminal")]
pub(crate) mod readline;

pub(crate) use handler::reraise;
pub(crate) use queue::SignalQueue;

use crate::os::signals::Signal;

/// What stops and continues a process, as Ctrl-Z and `fg` do. A console has no job control.
#[cfg(feature = "terminal")]
pub(crate) const SUSPEND: Option<fn(bool)> = None;

/// Linux's numbers, so that a status means the same everywhere.
pub(crate) fn number(signal: Signal) -> i32 {
    match signal {
        Signal::HangUp => 1,
        Signal::Interrupt => 2,
        Signal::Quit => 3,
        Signal::User1 => 10,
        Signal::User2 => 12,
        Signal::Terminate => 15,
        Signal::Continue => 18,
        Signal::Suspend => 20,
        Signal::Resize => 28,
    }
}
