//! Catches control events for as long as a front runs, in front of whatever handlers the process has of its own.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use parking_lot::Mutex;

use super::handler::{CHANGED, STATE, step_in_front};
use crate::os::signals::Signal;
use crate::os::windows::stream::{STDERR, STDOUT};

/// A console tells of a new size only among its keys, and so only whoever reads those.
const SIZE_CHECK: Duration = Duration::from_millis(200);

static ACTIVE: AtomicBool = AtomicBool::new(false);

/// Turns control events into something to wait for. A process has one at a time.
///
/// Ctrl-C is `Interrupt`, and reaches only this. Ctrl-Break is `Quit` and a closed window `HangUp`, or either is
/// `Terminate` for a queue that wants only that. A host's handlers get those two after [`super::reraise`].
pub(crate) struct SignalQueue {
    /// As last seen, if it is watched.
    size: Mutex<Option<(u16, u16)>>,
}

impl SignalQueue {
    pub fn install(signals: &[Signal]) -> Option<Self> {
        if ACTIVE.swap(true, SeqCst) {
            return None;
        }
        let mut state = STATE.lock();
        state.wanted = signals.to_vec();
        state.caught.clear();
        drop(state);
        step_in_front();
        Some(Self { size: Mutex::new(signals.contains(&Signal::Resize).then(console_size).flatten()) })
    }

    /// Steps in front of a handler that the host has installed in the meantime.
    #[cfg(feature = "terminal")]
    pub fn reinstall(&self) {
        step_in_front();
    }

    /// The next signal, or `None` after [`Self::uninstall`].
    pub fn wait(&self) -> Option<Signal> {
        let (mut size, mut state) = (self.size.lock(), STATE.lock());
        while state.caught.is_empty() && !state.wanted.is_empty() {
            let Some(known) = &mut *size else {
                CHANGED.wait(&mut state);
                continue;
            };
            CHANGED.wait_for(&mut state, SIZE_CHECK);
            if let Some(now) = parking_lot::MutexGuard::unlocked(&mut state, console_size).filter(|now| now != known) {
                *known = now;
                return Some(Signal::Resize);
            }
        }
        state.caught.pop_front()
    }

    /// For a process that ends with its front: a Ctrl-C that comes after [`Self::uninstall`] gives the same status as one
    /// before it.
    pub fn exit_on_late_interrupt(&self) {
        STATE.lock().owns_process = true;
    }

    /// Leaves events to the process's own handlers, and ends `wait`.
    pub fn uninstall(&self) {
        STATE.lock().wanted.clear();
        CHANGED.notify_all();
    }
}

impl Drop for SignalQueue {
    fn drop(&mut self) {
        self.uninstall();
        ACTIVE.store(false, SeqCst);
    }
}

fn console_size() -> Option<(u16, u16)> {
    [STDOUT, STDERR].into_iter().map(|stream| stream.size()).find(|size| *size != (0, 0))
}
