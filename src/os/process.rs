//! Ending child processes, and how they ended.

pub(crate) use super::platform::names::is_same_variable;
pub(crate) use super::platform::process::{DEFAULT_EDITOR, Tree, find_program, shell_words, shell_words_with};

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
