//! How a front ends: the first reason to close, and the status that follows from it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::{Mutex, MutexGuard};

use crate::link::{Ending, Link, Request, Stop};
use crate::os::signals::Signal;
use crate::os::stream::{RawStream, STDERR, STDOUT};
use crate::os::unblock::BlockingThread;

pub(crate) struct Lifecycle {
    pub link: Arc<dyn Link>,
    /// The thread that writes the output.
    pub writer: BlockingThread,
    /// The front has been told to end, and no longer waits for a reader that has stalled.
    pub impatient: AtomicBool,
    /// Standard output has failed, so what is left for it is dropped.
    pub(super) broken: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    closing: bool,
    /// The run's own status, unless it leaves the last word to the session's jobs.
    status: Option<i32>,
    forced: Option<Ending>,
}

impl Lifecycle {
    pub fn new(link: Arc<dyn Link>) -> Self {
        let (impatient, broken) = Default::default();
        Self { link, writer: BlockingThread::default(), impatient, broken, state: Mutex::default() }
    }

    /// Ends the session in good order.
    pub fn close(&self, status: i32, exit: bool) {
        let mut state = self.state();
        if !std::mem::replace(&mut state.closing, true) {
            state.status = (exit || status != 0).then_some(status);
            self.link.send(Request::Close);
        }
    }

    /// Cancels all that runs and ends the session. The first reason stands.
    pub fn terminate(&self, ending: Ending) {
        let mut state = self.state();
        if state.forced.is_none() {
            state.forced = Some(ending);
            self.link.send(Request::Cancel(Stop::Terminate));
            if !std::mem::replace(&mut state.closing, true) {
                self.link.send(Request::Close);
            }
        }
    }

    pub fn is_terminating(&self) -> bool {
        self.state().forced.is_some()
    }

    /// Tells the scripts about a signal, and does what it asks.
    pub fn obey(&self, signal: Signal) {
        self.announce(signal);
        match signal {
            Signal::Interrupt => self.link.send(Request::Cancel(Stop::Interrupt)),
            Signal::Terminate if self.is_terminating() => self.link.send(Request::Cancel(Stop::Terminate)),
            Signal::Terminate | Signal::HangUp | Signal::Quit => self.terminate(Ending::Signalled(signal)),
            _ => {}
        }
    }

    pub fn announce(&self, signal: Signal) {
        let name = match signal {
            Signal::Interrupt => "INT",
            Signal::Terminate => "TERM",
            Signal::HangUp => "HUP",
            Signal::Resize => "WINCH",
            Signal::Continue => "CONT",
            Signal::User1 => "USR1",
            Signal::User2 => "USR2",
            _ => return,
        };
        self.link.send(Request::Signal(name.to_owned()));
    }

    /// Breaks off a write that is blocked.
    pub(super) fn lose_patience(&self) {
        self.impatient.store(true, Ordering::SeqCst);
        self.writer.unblock();
        [STDOUT, STDERR].into_iter().for_each(RawStream::discard_blocked_output);
    }

    /// The ending, given the status of `Event::Closed`.
    pub fn closed(&self, status: Option<i32>) -> Ending {
        let state = self.state();
        state.forced.unwrap_or(Ending::Finished(state.status.or(status).unwrap_or(0)))
    }

    /// The ending when the link stops short of `Event::Closed`.
    pub fn lost(&self) -> Ending {
        self.state().forced.unwrap_or(Ending::Lost)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock()
    }
}
