//! Whose signals they are, and the thread that acts on them.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::Lifecycle;
use crate::os::signals::{Signal, SignalQueue};

/// How long a blocked write may hold up a front that has been told to end.
const PATIENCE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SignalOwner {
    /// The process is ours, as in the binary.
    Shell,
    /// The process is a host's: only a terminal front touches any signal, and only while it runs.
    Host,
}

impl SignalOwner {
    pub fn of_stdio(self) -> &'static [Signal] {
        match self {
            Self::Shell => &[
                Signal::Interrupt,
                Signal::Terminate,
                Signal::HangUp,
                Signal::Resize,
                Signal::Continue,
                Signal::User1,
                Signal::User2,
            ],
            Self::Host => &[],
        }
    }
}

/// Catches signals until it is dropped.
pub(crate) struct SignalThread {
    pub queue: Arc<SignalQueue>,
    thread: Option<JoinHandle<()>>,
}

impl SignalThread {
    /// `None` if there is nothing to catch, or another front of this process has the signals.
    pub fn start(
        owner: SignalOwner,
        also: &[Signal],
        lifecycle: &Arc<Lifecycle>,
        act: impl FnMut(&Lifecycle, Signal) + Send + 'static,
    ) -> Option<Self> {
        let signals = [also, owner.of_stdio()].concat();
        if signals.is_empty() {
            return None;
        }
        let queue = SignalQueue::install(&signals)?;
        if owner == SignalOwner::Shell {
            queue.exit_on_late_interrupt();
        }
        Self::with(queue, lifecycle, act)
    }

    /// Acts on what `queue` has caught so far, too.
    pub fn with(
        queue: SignalQueue,
        lifecycle: &Arc<Lifecycle>,
        mut act: impl FnMut(&Lifecycle, Signal) + Send + 'static,
    ) -> Option<Self> {
        let queue = Arc::new(queue);
        let (lifecycle, caught) = (lifecycle.clone(), queue.clone());
        let watch = move || {
            let mut hurrying = None;
            while let Some(signal) = caught.wait() {
                act(&lifecycle, signal);
                if hurrying.is_none() && lifecycle.is_terminating() {
                    hurrying = Some(hurry(lifecycle.clone()));
                }
            }
        };
        let thread = thread::Builder::new().name("moonshell-signals".into()).spawn(watch).ok();
        Some(Self { queue, thread }).filter(|watcher| watcher.thread.is_some())
    }
}

impl Drop for SignalThread {
    fn drop(&mut self) {
        self.queue.uninstall();
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

/// Breaks off blocked writes until the result is dropped.
fn hurry(lifecycle: Arc<Lifecycle>) -> Sender<()> {
    let (keep, dropped) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        while dropped.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            lifecycle.lose_patience();
        }
    });
    keep
}
