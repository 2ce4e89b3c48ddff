//! Catches signals for as long as a front runs, beside whatever handlers the process has of its own.

use std::ffi::{c_int, c_void};
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};

use libc::{SIGCONT, SIGINT, SIGWINCH};
use parking_lot::Mutex;

use super::action::{KeptErrno, action, call_handler, handled_by, set_action};
use super::{ctrl_c, from_number, number, reraise};
use crate::os::signals::Signal;
use crate::os::unix::poll::set_nonblocking;

/// Never closed, so a late handler cannot write to a descriptor that has been reused.
static PIPE: OnceLock<(PipeReader, PipeWriter)> = OnceLock::new();
static ACTIVE: AtomicBool = AtomicBool::new(false);
static HOSTS: [HostHandler; 32] = [const { HostHandler::new() }; 32];

thread_local! {
    /// A bit for each signal whose host handler this thread is in, since that may call ours in turn. Another thread
    /// may get the same signal meanwhile, and must not drop it.
    static IN_HOST: AtomicU32 = const { AtomicU32::new(0) };
}

/// The handler that ours stands in for.
struct HostHandler {
    address: AtomicUsize,
    takes_info: AtomicBool,
}

impl HostHandler {
    const fn new() -> Self {
        Self { address: AtomicUsize::new(libc::SIG_DFL), takes_info: AtomicBool::new(false) }
    }
}

/// Turns signals into something to wait for. A process has one at a time.
///
/// An ignored signal stays ignored, and one with a handler stays that handler's. The exceptions are SIGWINCH and
/// SIGCONT, which reach both, and a SIGINT that was typed at the terminal, which reaches only this.
pub(crate) struct SignalQueue {
    pipe: &'static (PipeReader, PipeWriter),
    displaced: Mutex<Vec<(c_int, libc::sigaction)>>,
}

impl SignalQueue {
    pub fn install(signals: &[Signal]) -> Option<Self> {
        if PIPE.get().is_none() {
            let pipe = io::pipe().ok()?;
            set_nonblocking(&pipe.1);
            let _ = PIPE.set(pipe);
        }
        let pipe = PIPE.get().filter(|_| !ACTIVE.swap(true, SeqCst))?;
        let queue = Self { pipe, displaced: Mutex::default() };
        signals.iter().for_each(|&signal| queue.catch(number(signal)));
        Some(queue)
    }

    fn catch(&self, signal: c_int) {
        let mut displaced = self.displaced.lock();
        let found = action(signal);
        let wanted = match found.sa_sigaction {
            address if address == own_handler() => false,
            libc::SIG_DFL => true,
            libc::SIG_IGN => only_reports(signal),
            _ => only_reports(signal) || signal == SIGINT,
        };
        if wanted {
            let host = &HOSTS[signal as usize];
            host.takes_info.store(found.sa_flags & libc::SA_SIGINFO != 0, SeqCst);
            host.address.store(found.sa_sigaction, SeqCst);
            displaced.retain(|(other, _)| *other != signal);
            displaced.push((signal, found));
            set_action(signal, &handled_by(own_handler(), libc::SA_SIGINFO | libc::SA_RESTART));
        }
    }

    /// Steps in front of a handler that the host has installed in the meantime.
    #[cfg(feature = "terminal")]
    pub fn reinstall(&self) {
        self.catch(SIGINT);
        self.catch(SIGWINCH);
    }

    /// The next signal, or `None` after [`Self::uninstall`].
    pub fn wait(&self) -> Option<Signal> {
        let mut byte = [0];
        (&self.pipe.0).read_exact(&mut byte).ok()?;
        from_number(byte[0].into())
    }

    /// For a process that ends with its front: a Ctrl-C that comes after [`Self::uninstall`] gives the same status as one
    /// before it: a death by signal if it was typed at a run with no prompt, and otherwise an exit.
    pub fn exit_on_late_interrupt(&self) {
        extern "C" fn leave(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
            // SAFETY: the kernel passes a valid pointer.
            if unsafe { info.as_ref() }.is_some_and(is_from_terminal) && ctrl_c::concerns_caller() {
                set_action(signal, &handled_by(libc::SIG_DFL, 0));
                return reraise(Signal::Interrupt);
            }
            // SAFETY: `_exit` is async-signal-safe.
            unsafe { libc::_exit(128 + signal) }
        }
        for (signal, found) in self.displaced.lock().iter_mut() {
            if *signal == SIGINT && found.sa_sigaction == libc::SIG_DFL {
                *found = handled_by(leave as *const () as usize, libc::SA_SIGINFO);
            }
        }
    }

    /// Puts the process's own handlers back, and ends `wait`.
    pub fn uninstall(&self) {
        for (signal, found) in self.displaced.lock().drain(..) {
            if action(signal).sa_sigaction == own_handler() {
                set_action(signal, &found);
            }
        }
        let _ = (&self.pipe.1).write(&[0]);
    }
}

impl Drop for SignalQueue {
    fn drop(&mut self) {
        ACTIVE.store(false, SeqCst);
    }
}

/// Whether a signal only reports something, so that any number of handlers can have it.
fn only_reports(signal: c_int) -> bool {
    matches!(signal, SIGWINCH | SIGCONT)
}

fn own_handler() -> usize {
    on_signal as *const () as usize
}

extern "C" fn on_signal(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    let _errno = KeptErrno::now();
    let (Some(host), Some((_, pipe))) = (HOSTS.get(signal as usize), PIPE.get()) else { return };
    let bit = 1 << signal;
    if !ACTIVE.load(SeqCst) || IN_HOST.with(|bits| bits.load(SeqCst)) & bit != 0 {
        return;
    }
    // SAFETY: the kernel, or a handler that chains to this one, passes a valid pointer or null.
    let typed = signal == SIGINT && unsafe { info.as_ref() }.is_some_and(is_from_terminal);
    if typed {
        ctrl_c::note_signal();
    }
    let in_front = action(signal).sa_sigaction == own_handler();
    let address = host.address.load(SeqCst);
    let has_host = !matches!(address, libc::SIG_DFL | libc::SIG_IGN);
    if typed || only_reports(signal) || (in_front && !has_host) {
        let _ = rustix::io::write(pipe, &[signal as u8]);
    }
    if in_front && has_host && !typed {
        IN_HOST.with(|bits| bits.fetch_or(bit, SeqCst));
        // SAFETY: the address came from `sigaction`, and its flags told which of the two signatures it has.
        unsafe { call_handler(address, host.takes_info.load(SeqCst), signal, info, context) };
        IN_HOST.with(|bits| bits.fetch_and(!bit, SeqCst));
    }
}

#[cfg(target_os = "linux")]
fn is_from_terminal(info: &libc::siginfo_t) -> bool {
    info.si_code == libc::SI_KERNEL
}

#[cfg(not(target_os = "linux"))]
fn is_from_terminal(info: &libc::siginfo_t) -> bool {
    info.si_pid == 0
}

#[cfg(test)]
mod tests {
    use errno::{Errno, errno, set_errno};

    use super::*;

    #[test]
    fn a_signal_leaves_errno_as_it_was() {
        extern "C" fn careless(_: c_int) {
            set_errno(Errno(libc::EBADF));
        }
        set_action(SIGWINCH, &handled_by(careless as *const () as usize, 0));
        let queue = SignalQueue::install(&[Signal::Resize]).unwrap();
        set_errno(Errno(libc::ENOENT));
        reraise(Signal::Resize);
        assert_eq!((errno().0, queue.wait()), (libc::ENOENT, Some(Signal::Resize)));
        queue.uninstall();
    }
}
