//! A terminal's line settings.

use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;

use crate::os::unix::stream::RawStream;
#[cfg(feature = "terminal")]
use crate::os::unix::stream::STDIN;

/// It holds C's struct, since rustix's is not `Copy`.
#[derive(Clone, Copy)]
pub(crate) struct Settings(libc::termios);

impl Settings {
    pub(super) fn of(terminal: RawStream) -> Option<Self> {
        let mut termios = MaybeUninit::uninit();
        // SAFETY: the struct is read only if `tcgetattr` has filled it.
        unsafe {
            (libc::tcgetattr(terminal.0.as_raw_fd(), termios.as_mut_ptr()) == 0).then(|| Self(termios.assume_init()))
        }
    }

    pub(super) fn apply_to(&self, terminal: RawStream) {
        // SAFETY: the struct came from `tcgetattr`.
        unsafe { libc::tcsetattr(terminal.0.as_raw_fd(), libc::TCSANOW, &self.0) };
    }

    pub fn echoes(&self) -> bool {
        self.0.c_lflag & libc::ECHO != 0
    }
}

#[cfg(feature = "terminal")]
impl Settings {
    /// Those of the terminal on standard input.
    pub fn current() -> Option<Self> {
        Self::of(STDIN)
    }

    /// Keeps what has been typed ahead.
    pub fn apply(&self) {
        self.apply_to(STDIN);
    }

    /// Bytes wait as they were typed, unseen. Ctrl-C and Ctrl-Z still send their signals.
    pub fn quiet(mut self) -> Self {
        self.0.c_lflag &= !(libc::ECHO | libc::ECHONL | libc::ICANON);
        (self.0.c_cc[libc::VMIN], self.0.c_cc[libc::VTIME]) = (1, 0);
        self
    }

    /// Enter, Ctrl-S, Ctrl-Q and Ctrl-V arrive as themselves.
    pub fn untranslated(mut self) -> Self {
        self.0.c_iflag &= !(libc::ICRNL | libc::IXON);
        self.0.c_lflag &= !libc::IEXTEN;
        self
    }

    /// Ctrl-C and Ctrl-Z arrive as keys, in order with the others.
    pub fn without_signals(mut self) -> Self {
        self.0.c_lflag &= !libc::ISIG;
        self
    }

    /// Pastes, the mouse and the focus are reported, for which a terminal needs no more than their escape codes.
    pub fn with_reports(self) -> Self {
        self
    }

    /// Whether input comes in whole lines, as it does unless a program reads single keys.
    pub fn reads_lines(&self) -> bool {
        self.0.c_lflag & libc::ICANON != 0
    }
}
