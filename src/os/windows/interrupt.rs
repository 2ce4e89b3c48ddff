//! Runs a function in the middle of whatever another thread is doing, by suspending that thread meanwhile.

use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::sync::Arc;
use std::thread::{self, ThreadId};

use parking_lot::Mutex;
use windows_sys::Win32::System::Diagnostics::Debug::{self, CONTEXT, GetThreadContext};
use windows_sys::Win32::System::Threading::{
    GetCurrentThreadId, OpenThread, ResumeThread, SuspendThread, THREAD_GET_CONTEXT, THREAD_SUSPEND_RESUME,
};

use super::calls::owned;
use crate::os::interrupt::Target;

const CONTROL_REGISTERS: u32 = if cfg!(target_arch = "x86") {
    Debug::CONTEXT_CONTROL_X86
} else if cfg!(target_arch = "aarch64") {
    Debug::CONTEXT_CONTROL_ARM64
} else {
    Debug::CONTEXT_CONTROL_AMD64
};

/// Two threads that suspended each other would both stay so.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

thread_local! {
    static TARGET: Arc<Target> = Arc::new(Target::new());
}

#[repr(align(16))]
#[derive(Default)]
struct Registers(CONTEXT);

pub(crate) struct Sender {
    thread: OwnedHandle,
    id: ThreadId,
    target: Arc<Target>,
    action: fn(&Target),
}

/// Visits the calling thread's target.
pub(crate) fn with_target<T>(visit: impl FnOnce(&Target) -> T) -> T {
    TARGET.with(|target| visit(target))
}

/// Lets other threads run `action` while this one stands still.
pub(crate) fn listen(action: fn(&Target)) -> Option<Sender> {
    let rights = THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT;
    // SAFETY: the call takes no pointers, and the new handle is ours.
    let thread = unsafe { owned(OpenThread(rights, 0, GetCurrentThreadId())) }.ok()?;
    Some(Sender { thread, id: thread::current().id(), target: TARGET.with(Arc::clone), action })
}

impl Sender {
    pub fn interrupt(&self) {
        if thread::current().id() == self.id {
            return (self.action)(&self.target);
        }
        let (thread, mut registers) = (self.thread.as_raw_handle(), Registers::default());
        registers.0.ContextFlags = CONTROL_REGISTERS;
        let _alone = ONE_AT_A_TIME.lock();
        // SAFETY: the handle is open, and the structure is aligned as the call needs. The thread may hold any lock,
        // the allocator's too, so until it is resumed nothing runs but `action`, which takes none.
        unsafe {
            if SuspendThread(thread) == u32::MAX {
                return;
            }
            // Suspending is only a request. Asking for the registers waits until the thread has stopped.
            if GetThreadContext(thread, &mut registers.0) != 0 {
                (self.action)(&self.target);
            }
            ResumeThread(thread);
        }
    }
}
