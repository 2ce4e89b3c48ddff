//! A batch file stops on Ctrl-C only if it hears of it, as every process on the console does unless it came as a key.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

static HAS_PROMPT: AtomicBool = AtomicBool::new(false);
static READ_AS_KEY: AtomicBool = AtomicBool::new(false);

/// Ctrl-C came while the console sent no events, so the caller has heard nothing.
pub(crate) fn note_key() {
    READ_AS_KEY.store(true, SeqCst);
}

/// At a prompt Ctrl-C is meant for a line, and never for the caller.
pub(crate) fn note_prompt() {
    HAS_PROMPT.store(true, SeqCst);
}

/// Tells the caller if Ctrl-C is the cause of `status`, which is returned. Only for the binary, at its very end.
#[cfg(feature = "cli")]
pub(crate) fn pass_on(status: i32) -> i32 {
    use windows_sys::Win32::Foundation::TRUE;
    use windows_sys::Win32::System::Console::{CTRL_C_EVENT, GenerateConsoleCtrlEvent, SetConsoleCtrlHandler};

    use crate::os::signals::Signal;

    if status == Signal::Interrupt.status() && READ_AS_KEY.load(SeqCst) && !HAS_PROMPT.load(SeqCst) {
        // SAFETY: neither call has preconditions. The first makes this process ignore what the second sends.
        unsafe {
            SetConsoleCtrlHandler(None, TRUE);
            GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
        }
    }
    status
}
