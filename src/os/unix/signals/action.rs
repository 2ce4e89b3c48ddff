//! Handlers and masks, which rustix leaves to libc. All of this may be used in a signal handler and after a fork.

use std::ffi::{c_int, c_void};
use std::{mem, ptr};

pub(in crate::os::unix) fn action(signal: c_int) -> libc::sigaction {
    let mut found = handled_by(libc::SIG_DFL, 0);
    // SAFETY: a null action only reads, into a valid struct.
    unsafe { libc::sigaction(signal, ptr::null(), &mut found) };
    found
}

pub(in crate::os::unix) fn set_action(signal: c_int, action: &libc::sigaction) {
    // SAFETY: callers pass what `action` returned, or a handler whose signature matches its flags.
    unsafe { libc::sigaction(signal, action, ptr::null_mut()) };
}

pub(in crate::os::unix) fn handled_by(handler: usize, flags: c_int) -> libc::sigaction {
    // SAFETY: all zeros is a valid `sigaction`, with an empty mask.
    let mut action: libc::sigaction = unsafe { mem::zeroed() };
    (action.sa_sigaction, action.sa_flags) = (handler, flags);
    action
}

pub(in crate::os::unix) fn signal_set(signals: &[c_int]) -> libc::sigset_t {
    // SAFETY: all zeros is a valid set, and the pointers are to it.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigemptyset(&mut set);
        for signal in signals {
            libc::sigaddset(&mut set, *signal);
        }
        set
    }
}

/// Changes which signals this thread blocks, and returns those that it blocked before.
pub(in crate::os::unix) fn change_mask(how: c_int, set: &libc::sigset_t) -> libc::sigset_t {
    let mut found = signal_set(&[]);
    // SAFETY: both pointers are to valid sets.
    unsafe { libc::pthread_sigmask(how, set, &mut found) };
    found
}

/// Passes a signal on to a handler that ours has displaced.
///
/// # Safety
///
/// `address` must be a function that `sigaction` returned, and `takes_info` whether its flags had SA_SIGINFO.
pub(super) unsafe fn call_handler(
    address: usize,
    takes_info: bool,
    signal: c_int,
    info: *mut libc::siginfo_t,
    context: *mut c_void,
) {
    type Plain = extern "C" fn(c_int);
    type WithInfo = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
    // SAFETY: the flag tells which of the two signatures the function has.
    unsafe {
        match takes_info {
            true => mem::transmute::<usize, WithInfo>(address)(signal, info, context),
            false => mem::transmute::<usize, Plain>(address)(signal),
        }
    }
}

pub(super) fn current_thread() -> usize {
    // SAFETY: `pthread_self` has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

/// Puts `errno` back as a handler returns, since the code that was interrupted may be about to read it.
pub(super) struct KeptErrno(errno::Errno);

impl KeptErrno {
    pub fn now() -> Self {
        Self(errno::errno())
    }
}

impl Drop for KeptErrno {
    fn drop(&mut self) {
        errno::set_errno(self.0);
    }
}
