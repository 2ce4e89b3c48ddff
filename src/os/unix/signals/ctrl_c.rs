//! A shell stops its loop on Ctrl-C only if its child dies of SIGINT; an exit with 130 says that the key was handled.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

static HAS_PROMPT: AtomicBool = AtomicBool::new(false);
static SIGNALLED: AtomicBool = AtomicBool::new(false);
static READ_AS_KEY: AtomicBool = AtomicBool::new(false);

/// The terminal has sent SIGINT. This is safe in a signal handler.
pub(super) fn note_signal() {
    SIGNALLED.store(true, SeqCst);
}

/// Ctrl-C came while the terminal sent no signals, so the caller has heard nothing.
#[cfg(feature = "terminal")]
pub(crate) fn note_key() {
    READ_AS_KEY.store(true, SeqCst);
}

/// At a prompt Ctrl-C is meant for a line, and never for the caller.
#[cfg(feature = "terminal")]
pub(crate) fn note_prompt() {
    HAS_PROMPT.store(true, SeqCst);
}

pub(super) fn concerns_caller() -> bool {
    !HAS_PROMPT.load(SeqCst)
}

/// Dies of SIGINT if Ctrl-C is the cause of `status`, which is otherwise returned. Only for the binary, at its very end.
#[cfg(feature = "cli")]
pub(crate) fn pass_on(status: i32) -> i32 {
    use libc::SIGINT;

    use super::action::{action, handled_by, set_action};
    use crate::os::signals::Signal;
    use crate::os::unix::stream::STDIN;

    let as_key = READ_AS_KEY.load(SeqCst);
    let was_pressed = concerns_caller() && (as_key || SIGNALLED.load(SeqCst));
    if status != Signal::Interrupt.status() || !was_pressed || action(SIGINT).sa_sigaction == libc::SIG_IGN {
        return status;
    }
    // SAFETY: a null stream means all of them. Only `exit` would otherwise write out what scripts' files hold.
    unsafe { libc::fflush(std::ptr::null_mut()) };
    set_action(SIGINT, &handled_by(libc::SIG_DFL, 0));
    if as_key && STDIN.is_in_foreground() {
        // This group has the terminal, which would have sent it the same.
        let _ = rustix::process::kill_current_process_group(rustix::process::Signal::INT);
    }
    super::reraise(Signal::Interrupt);
    status
}
