//! Runs a function on another thread, in the middle of whatever it is doing, by sending that thread SIGURG.
//!
//! SIGURG is ignored by default and next to unused, so it rarely collides with a host's signals. One that this module
//! did not send goes on to the handler that was there before.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::action::{self, KeptErrno, call_handler, change_mask, current_thread, handled_by, set_action, signal_set};
use crate::os::interrupt::Target;

type Action = fn(&Target);

static INSTALLED: OnceLock<(Action, libc::sigaction)> = OnceLock::new();

thread_local! {
    static TARGET: Target = const { Target::new() };
    /// Where senders mark a signal as ours. It has no destructor, so a signal handler may read it.
    static EXPECTED: AtomicBool = const { AtomicBool::new(false) };
    static LISTENER: Listener = Listener::default();
}

/// The thread's id and the address of its `EXPECTED`, for as long as the thread is known to live.
type Address = Arc<Mutex<Option<(usize, usize)>>>;

/// Clears the address as its thread ends. The thread owns it, since a shell that did could be leaked.
#[derive(Default)]
struct Listener(Address);

#[derive(Clone)]
pub(crate) struct Sender(Address);

/// Visits the calling thread's target.
pub(crate) fn with_target<T>(visit: impl FnOnce(&Target) -> T) -> T {
    TARGET.with(visit)
}

/// Lets other threads run `action` on this one. It runs in a signal handler, and is the same for the whole process.
pub(crate) fn listen(action: Action) -> Option<Sender> {
    INSTALLED.get_or_init(|| {
        let previous = action::action(libc::SIGURG);
        set_action(libc::SIGURG, &handled_by(handle as *const () as usize, libc::SA_SIGINFO | libc::SA_RESTART));
        (action, previous)
    });
    change_mask(libc::SIG_UNBLOCK, &signal_set(&[libc::SIGURG]));
    let expected = EXPECTED.with(|flag| std::ptr::from_ref(flag).expose_provenance());
    let address = LISTENER.with(|listener| listener.0.clone());
    *address.lock() = Some((current_thread(), expected));
    Some(Sender(address))
}

impl Drop for Listener {
    fn drop(&mut self) {
        *self.0.lock() = None;
    }
}

impl Sender {
    pub fn interrupt(&self) {
        if let Some((thread, expected)) = *self.0.lock() {
            // SAFETY: the `Listener` clears the address under this lock before its thread ends, so the thread and its
            // thread-local flag are both alive. While the flag is set a signal is on its way, and one is enough.
            unsafe {
                if !(*std::ptr::with_exposed_provenance::<AtomicBool>(expected)).swap(true, Ordering::SeqCst) {
                    libc::pthread_kill(thread as libc::pthread_t, libc::SIGURG);
                }
            }
        }
    }
}

extern "C" fn handle(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    let _errno = KeptErrno::now();
    let Some((action, previous)) = INSTALLED.get() else { return };
    if EXPECTED.with(|flag| flag.swap(false, Ordering::SeqCst)) {
        with_target(action);
    } else if ![libc::SIG_DFL, libc::SIG_IGN].contains(&previous.sa_sigaction) {
        let takes_info = previous.sa_flags & libc::SA_SIGINFO != 0;
        // SAFETY: the address and the flag came from `sigaction`.
        unsafe { call_handler(previous.sa_sigaction, takes_info, signal, info, context) };
    }
}
