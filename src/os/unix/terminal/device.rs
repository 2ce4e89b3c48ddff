//! What can be asked of a stream that is a terminal.

use std::time::Duration;

use rustix::process::Pid;
use rustix::termios::{Action, QueueSelector, tcflow, tcflush, tcgetpgrp, tcgetwinsize};

use crate::os::unix::poll::{PollFlags, is_ready};
use crate::os::unix::stream::RawStream;

impl RawStream {
    /// Columns and rows, or zeros where they are unknown.
    pub fn size(self) -> (u16, u16) {
        tcgetwinsize(self.0).map_or((0, 0), |size| (size.ws_col, size.ws_row))
    }

    /// The foreground process group, if this is the process's controlling terminal.
    pub(super) fn foreground_group(self) -> Option<Pid> {
        tcgetpgrp(self.0).ok()
    }

    pub fn is_controlling_terminal(self) -> bool {
        self.foreground_group().is_some()
    }

    /// Whether this is the controlling terminal, and this process's job has it.
    pub fn is_in_foreground(self) -> bool {
        self.is_controlling_terminal() && !self.is_in_background()
    }

    /// Whether another job has this terminal.
    pub fn is_in_background(self) -> bool {
        self.foreground_group().is_some_and(|group| Some(group) != own_group())
    }

    #[cfg(feature = "terminal")]
    pub fn is_same_terminal(self, other: Self) -> bool {
        let device = |stream: Self| rustix::fs::fstat(stream.0).ok().map(|status| status.st_rdev);
        let controlling = || self.is_controlling_terminal() && other.is_controlling_terminal();
        self == other || (self.is_terminal() && (device(self) == device(other) || controlling()))
    }

    #[cfg(feature = "terminal")]
    pub fn is_readable_within(self, timeout: Duration) -> bool {
        is_ready(self.0, PollFlags::IN, Some(timeout))
    }

    /// Makes room in a terminal that is stopped by Ctrl-S or that nobody reads, at the cost of what it holds.
    pub fn discard_blocked_output(self) {
        if self.is_terminal() && !self.is_in_background() && !is_ready(self.0, PollFlags::OUT, Some(Duration::ZERO)) {
            let _ = tcflush(self.0, QueueSelector::OFlush);
            let _ = tcflow(self.0, Action::OOff);
            let _ = tcflow(self.0, Action::OOn);
        }
    }
}

/// `None` if the group's leader is outside this process's namespace, a case that rustix's `getpgrp` rules out.
pub(super) fn own_group() -> Option<Pid> {
    // SAFETY: `getpgrp` has no preconditions.
    Pid::from_raw(unsafe { libc::getpgrp() })
}
