//! What is particular to rustyline on a console. It catches no signal there, so a key interrupts it.

use std::io;

use rustyline::error::ReadlineError;
use rustyline::{KeyCode, KeyEvent, Modifiers};

use crate::os::windows::terminal::{discard_interrupt_keys, press_interrupt_key, takes_codes};

/// It takes one key at a time from the console.
pub(crate) const READS_AHEAD: bool = false;

/// It wraps rows itself and moves the cursor by calls. So it would miscount a tab, a move of ours, and a line that is
/// taller than the window.
pub(crate) const DRAWS_WITH_CODES: bool = false;

/// Stands for `Cmd::Interrupt`.
pub(crate) const INTERRUPT_KEY: Option<KeyEvent> = Some(KeyEvent(KeyCode::F(12), Modifiers::CTRL_ALT_SHIFT));

/// Whether the line may have colours. rustyline writes their codes straight to the console.
pub(crate) fn shows_colors() -> bool {
    takes_codes()
}

/// One call of `readline`.
pub(crate) struct ReadlineCall(());

#[derive(Clone, Copy)]
pub(crate) struct ReadlineInterrupter(());

impl ReadlineCall {
    pub fn prepare() -> Self {
        Self(())
    }

    /// To be called from inside `readline`.
    pub fn take_over(&self) -> Option<ReadlineInterrupter> {
        Some(ReadlineInterrupter(()))
    }
}

impl ReadlineInterrupter {
    /// Makes `readline` return `Interrupted` once it has used up the keys that have been typed.
    pub fn interrupt(self) {
        press_interrupt_key();
    }

    /// A command that waits for a further key, such as Ctrl-X, swallows one interrupt.
    pub fn interrupt_repeatedly(self) {
        (0..2).for_each(|_| self.interrupt());
    }

    /// After `readline` has returned: takes back the interrupts that it did not need, which a program might read.
    pub fn withdraw(self) {
        discard_interrupt_keys();
    }
}

/// Gives the errors that only this system has as I/O errors.
pub(crate) fn portable_error(error: ReadlineError) -> ReadlineError {
    match error {
        ReadlineError::Decode(error) => io::Error::new(io::ErrorKind::InvalidData, error).into(),
        other => other,
    }
}
