//! Ending child processes, and how they ended.

#[cfg(feature = "terminal")]
pub(crate) use super::platform::process::await_end;
pub(crate) use super::platform::process::{end_group, end_tree, find_program, shell_words, shell_words_with};
#[cfg(feature = "cli")]
pub(crate) use super::platform::process::{in_own_group, note_inherited};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exit {
    Status(i32),
    Signal(i32),
}

impl Exit {
    /// The status as a shell reports it: 128 plus the signal for a process that one ended.
    pub fn status(self) -> i32 {
        match self {
            Self::Status(status) => status,
            Self::Signal(signal) => signal.saturating_add(128),
        }
    }
}
