//! Runs a function on another thread, in the middle of whatever it is doing, by sending that thread SIGURG.
//!
//! SIGURG is ignored by default and next to unused, so it rarely collides with a host's signals. One that this module
//! did not send goes on to the handler that was there before.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::task::lock;

static INSTALLED: OnceLock<(fn(), libc::sigaction)> = OnceLock::new();

thread_local! {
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

/// Lets other threads run `action` on this one. It runs in a signal handler, and is the same for the whole process.
pub(crate) fn listen(action: fn()) -> Sender {
    // SAFETY: all-zero is a valid `sigaction` and `sigset_t`, every pointer is to a live local, and `handle` does only
    // what is allowed in a signal handler.
    let thread = unsafe {
        INSTALLED.get_or_init(|| {
            let (mut ours, mut previous): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
            ours.sa_sigaction = handle as *const () as usize;
            ours.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
            libc::sigaction(libc::SIGURG, &ours, &mut previous);
            (action, previous)
        });
        let mut set: libc::sigset_t = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        libc::sigaddset(&mut set, libc::SIGURG);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &set, std::ptr::null_mut());
        libc::pthread_self() as usize
    };
    let expected = EXPECTED.with(|flag| std::ptr::from_ref(flag).expose_provenance());
    let address = LISTENER.with(|listener| listener.0.clone());
    *lock(&address) = Some((thread, expected));
    Sender(address)
}

impl Drop for Listener {
    fn drop(&mut self) {
        *lock(&self.0) = None;
    }
}

impl Sender {
    pub fn interrupt(&self) {
        if let Some((thread, expected)) = *lock(&self.0) {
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
    let _errno = super::signals::KeptErrno::now();
    let Some((action, previous)) = INSTALLED.get() else { return };
    if EXPECTED.with(|flag| flag.swap(false, Ordering::SeqCst)) {
        action();
    } else if ![libc::SIG_DFL, libc::SIG_IGN].contains(&previous.sa_sigaction) {
        type Plain = extern "C" fn(c_int);
        type Detailed = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
        // SAFETY: the kernel gave us this address as a handler, and SA_SIGINFO says which signature it has.
        unsafe {
            if previous.sa_flags & libc::SA_SIGINFO == 0 {
                std::mem::transmute::<usize, Plain>(previous.sa_sigaction)(signal);
            } else {
                std::mem::transmute::<usize, Detailed>(previous.sa_sigaction)(signal, info, context);
            }
        }
    }
}
