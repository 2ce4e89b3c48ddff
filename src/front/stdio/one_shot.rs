//! The front for one line in a process of our own. A quick run needs no thread to write its output or act on signals.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::{Lifecycle, SignalOwner, SignalThread, receive_events};
use crate::link::{Ending, Input, Link, Request};
use crate::os::signals::{Signal, SignalQueue};

pub(crate) struct OneShot {
    lifecycle: Arc<Lifecycle>,
    /// Holds the signals that come until one of the two threads takes it.
    queue: Mutex<Option<SignalQueue>>,
    /// Whichever thread comes first receives the events.
    ending: OnceLock<Ending>,
}

impl OneShot {
    /// Catches signals, and sends the run.
    pub fn begin(link: Arc<dyn Link>, input: Input) -> Self {
        let queue = SignalQueue::install(SignalOwner::Shell.of_stdio());
        queue.iter().for_each(SignalQueue::exit_on_late_interrupt);
        link.send(Request::Run { id: 1, input });
        Self { lifecycle: Arc::new(Lifecycle::new(link)), queue: Mutex::new(queue), ending: OnceLock::new() }
    }

    /// For the console's thread, once the run has turned out to wait or to take its time.
    pub fn serve(&self) -> Ending {
        let queue = self.queue.lock().take();
        let _watcher = queue.and_then(|queue| SignalThread::with(queue, &self.lifecycle, Lifecycle::obey));
        self.ending()
    }

    /// For the engine's thread, once the shell has ended. `None` if the console's thread has set to work after all.
    pub fn finish(&self) -> Option<Ending> {
        // If this blocks in a write, that thread comes to act on signals.
        let ending = self.ending();
        let queue = self.queue.lock().take()?;
        queue.uninstall();
        let ends_run = |signal: &Signal| matches!(signal, Signal::Interrupt | Signal::Terminate | Signal::HangUp);
        Some(std::iter::from_fn(|| queue.wait()).find(ends_run).map_or(ending, Ending::Signalled))
    }

    fn ending(&self) -> Ending {
        *self.ending.get_or_init(|| receive_events(&self.lifecycle))
    }
}
