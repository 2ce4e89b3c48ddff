//! What is particular to rustyline on Unix. It replaces the handlers of SIGINT and SIGWINCH in every `readline`.

use std::ffi::c_int;
use std::io;

use libc::{SIGINT, SIGWINCH};
use rustyline::KeyEvent;
use rustyline::error::ReadlineError;

use super::action::{action, set_action};

/// It keeps a buffer of keys to itself.
pub(crate) const READS_AHEAD: bool = true;

/// It leaves wrapping to the terminal, and writes a prompt as it is, so that may hold any escape code.
pub(crate) const DRAWS_WITH_CODES: bool = true;

/// No key has to stand for `Cmd::Interrupt`.
pub(crate) const INTERRUPT_KEY: Option<KeyEvent> = None;

/// Whether the line may have colours, as it may on any terminal that rustyline accepts.
pub(crate) fn shows_colors() -> bool {
    true
}

/// One call of `readline`, with the handlers as they stood before it.
pub(crate) struct ReadlineCall([(c_int, libc::sigaction); 2]);

/// rustyline's handler, which only writes to a pipe that `readline` watches.
#[derive(Clone, Copy)]
pub(crate) struct ReadlineInterrupter(extern "C" fn(c_int));

impl ReadlineCall {
    pub fn prepare() -> Self {
        Self([SIGINT, SIGWINCH].map(|signal| (signal, action(signal))))
    }

    /// Takes the signals back, from inside `readline`. A handler that the host has installed meanwhile is left alone.
    pub fn take_over(&self) -> Option<ReadlineInterrupter> {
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

    /// After `readline` has returned. The interrupts that it did not need have gone with its pipe.
    pub fn withdraw(self) {}
}

/// Gives an interrupted call, which only this system has, as an I/O error.
pub(crate) fn portable_error(error: ReadlineError) -> ReadlineError {
    match error {
        ReadlineError::Errno(code) if code as c_int == libc::EINTR => io::Error::from(code).into(),
        other => other,
    }
}
