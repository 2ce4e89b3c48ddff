//! Breaks one of our own threads out of a blocking system call.

use std::ffi::c_int;
use std::time::Duration;

use parking_lot::Mutex;

use super::action::{action, current_thread, handled_by, set_action};

/// Nothing else is likely to use it, and it is ours only for a moment.
const SIGNAL: c_int = libc::SIGVTALRM;

/// How long the thread is given to take the signal.
const DELIVERY: Duration = Duration::from_millis(5);

static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// A thread that can be unblocked until its [`Registration`] is dropped.
#[derive(Default)]
pub(crate) struct BlockingThread(Mutex<Option<usize>>);

pub(crate) struct Registration<'a>(&'a BlockingThread);

impl BlockingThread {
    /// Makes the calling thread the one that is unblocked.
    pub fn register(&self) -> Registration<'_> {
        *self.0.lock() = Some(current_thread());
        Registration(self)
    }

    /// Makes the call that the thread is blocked in fail with `Interrupted`. It can miss, so callers repeat it.
    pub fn unblock(&self) {
        extern "C" fn do_nothing(_: c_int) {}
        let registered = self.0.lock();
        let Some(thread) = *registered else { return };
        let _alone = ONE_AT_A_TIME.lock();
        let found = action(SIGNAL);
        set_action(SIGNAL, &handled_by(do_nothing as *const () as usize, 0));
        // SAFETY: the thread lives, since its registration cannot be dropped while the lock is held.
        unsafe { libc::pthread_kill(thread as libc::pthread_t, SIGNAL) };
        std::thread::sleep(DELIVERY);
        // Ignoring a signal discards it if it is still pending.
        set_action(SIGNAL, &handled_by(libc::SIG_IGN, 0));
        set_action(SIGNAL, &found);
    }
}

impl Drop for Registration<'_> {
    fn drop(&mut self) {
        *self.0.0.lock() = None;
    }
}
