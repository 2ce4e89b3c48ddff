//! Takes SIGINT and SIGWINCH back from rustyline, which replaces the process's handlers in every `readline`.

use std::ffi::c_int;

use libc::{SIGINT, SIGWINCH};

use super::action::{action, set_action};

/// The handlers as they stand before `readline`.
pub(crate) struct SavedHandlers([(c_int, libc::sigaction); 2]);

/// rustyline's handler, which only writes to a pipe that `readline` watches.
#[derive(Clone, Copy)]
pub(crate) struct ReadlineInterrupter(extern "C" fn(c_int));

impl SavedHandlers {
    pub fn save() -> Self {
        Self([SIGINT, SIGWINCH].map(|signal| (signal, action(signal))))
    }

    /// To be called from inside `readline`. A handler that the host has installed meanwhile is left alone.
    pub fn restore(&self) -> Option<ReadlineInterrupter> {
        let mut interrupter = None;
        for (signal, before) in &self.0 {
            let now = action(*signal);
            let is_plain = now.sa_flags & (libc::SA_SIGINFO | libc::SA_RESTART) == 0;
            if is_plain && ![before.sa_sigaction, libc::SIG_DFL, libc::SIG_IGN].contains(&now.sa_sigaction) {
                set_action(*signal, before);
                // SAFETY: the address came from `sigaction`, and without SA_SIGINFO it has this signature.
                interrupter = Some(ReadlineInterrupter(unsafe {
                    std::mem::transmute::<usize, extern "C" fn(c_int)>(now.sa_sigaction)
                }));
            }
        }
        interrupter
    }
}

impl ReadlineInterrupter {
    /// Makes `readline` return `Interrupted` once it has used up the bytes that it has read. No signal is sent.
    pub fn interrupt(self) {
        self.0(SIGINT);
    }

    /// rustyline reads up to 64 signals at once and heeds only the first, so a SIGWINCH that it caught can hide one
    /// interrupt, but not this many. Only for the editor's own thread, under which the pipe cannot close.
    pub fn interrupt_repeatedly(self) {
        (0..=64).for_each(|_| self.interrupt());
    }
}
