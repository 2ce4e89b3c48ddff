//! Breaks one of our own threads out of a blocking read or write.

use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::time::Duration;

use parking_lot::Mutex;
use windows_sys::Win32::System::IO::CancelSynchronousIo;
use windows_sys::Win32::System::Threading::{GetCurrentThreadId, OpenThread, THREAD_TERMINATE};

use super::calls::owned;

/// How long the thread is given to return.
const DELIVERY: Duration = Duration::from_millis(5);

/// A thread that can be unblocked until its [`Registration`] is dropped.
#[derive(Default)]
pub(crate) struct BlockingThread(Mutex<Option<OwnedHandle>>);

pub(crate) struct Registration<'a>(&'a BlockingThread);

impl BlockingThread {
    /// Makes the calling thread the one that is unblocked.
    pub fn register(&self) -> Registration<'_> {
        // SAFETY: the call takes no pointers, and the new handle is ours. Cancelling needs this right.
        *self.0.lock() = unsafe { owned(OpenThread(THREAD_TERMINATE, 0, GetCurrentThreadId())) }.ok();
        Registration(self)
    }

    /// Makes the call that the thread is blocked in fail. It can miss, so callers repeat it.
    pub fn unblock(&self) {
        // SAFETY: the handle is open while the lock is held.
        let tried = self.0.lock().as_ref().map(|thread| unsafe { CancelSynchronousIo(thread.as_raw_handle()) });
        if tried.is_some() {
            std::thread::sleep(DELIVERY);
        }
    }
}

impl Drop for Registration<'_> {
    fn drop(&mut self) {
        *self.0.0.lock() = None;
    }
}
