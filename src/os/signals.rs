//! What the user and the system can ask of a running process.

#[cfg(feature = "terminal")]
pub(crate) use super::platform::signals::SUSPEND;
pub(crate) use super::platform::signals::{SignalQueue, reraise};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// Ctrl-C.
    Interrupt,
    Terminate,
    /// The terminal has gone.
    HangUp,
    /// Ctrl-\.
    Quit,
    /// Ctrl-Z.
    Suspend,
    Continue,
    Resize,
    User1,
    User2,
}

impl Signal {
    /// What a shell reports for a process that this signal has ended.
    pub fn status(self) -> i32 {
        128 + super::platform::signals::number(self)
    }
}
