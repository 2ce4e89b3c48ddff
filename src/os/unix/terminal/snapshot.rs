//! Taking the terminal back from a program, which may have died with its own modes and process group in place.

use std::mem::MaybeUninit;

use crate::os::unix::stream::{RawStream, STDERR, STDIN, STDOUT};

const STREAMS: [RawStream; 3] = [STDIN, STDOUT, STDERR];

/// The terminal, as it was before a program could reach it.
pub(crate) struct TerminalSnapshot {
    terminal: RawStream,
    was_foreground: bool,
    settings: Option<libc::termios>,
    status_flags: [libc::c_int; 3],
}

impl TerminalSnapshot {
    pub fn take() -> Self {
        let terminal = STREAMS.into_iter().find(|stream| stream.is_terminal()).unwrap_or(STDIN);
        let mut settings = MaybeUninit::uninit();
        Self {
            terminal,
            was_foreground: terminal.is_in_foreground(),
            // SAFETY: the struct is read only if `tcgetattr` has filled it.
            settings: unsafe {
                (libc::tcgetattr(terminal.0, settings.as_mut_ptr()) == 0).then(|| settings.assume_init())
            },
            // SAFETY: this request takes no argument, and accepts any number.
            status_flags: STREAMS.map(|stream| unsafe { libc::fcntl(stream.0, libc::F_GETFL) }),
        }
    }

    /// Puts everything back. If this process `may_have_moved` to the background, a living job keeps the terminal.
    pub fn restore(&self, may_have_moved: bool) {
        if self.was_foreground
            && self.terminal.is_in_background()
            && (!may_have_moved || is_foreground_gone(self.terminal))
        {
            take_foreground(self.terminal);
        }
        if self.terminal.is_in_background() {
            return;
        }
        if let Some(settings) = &self.settings {
            // SAFETY: the struct came from `tcgetattr`.
            unsafe { libc::tcsetattr(self.terminal.0, libc::TCSANOW, settings) };
        }
        for (stream, flags) in STREAMS.into_iter().zip(self.status_flags).filter(|(_, flags)| *flags >= 0) {
            // SAFETY: this request takes one integer.
            unsafe { libc::fcntl(stream.0, libc::F_SETFL, flags) };
        }
    }

    /// For a program that ran beside the front, whose own changes of mode must stand unless the program interfered.
    pub fn restore_if_disturbed(self, was_killed: bool) {
        let now = Self::take();
        let local_modes = |snapshot: &Self| snapshot.settings.map_or(0, |settings| settings.c_lflag);
        let lost_echo = local_modes(&self) & !local_modes(&now) & libc::ECHO != 0;
        // A front changes modes only on standard input.
        let disturbed =
            self.was_foreground && (!now.was_foreground || (lost_echo && (was_killed || self.terminal != STDIN)));
        Self { settings: self.settings.filter(|_| disturbed), ..self }.restore(true);
    }
}

fn is_foreground_gone(terminal: RawStream) -> bool {
    // SAFETY: signal 0 only asks whether the group exists.
    let is_empty = |group: libc::pid_t| unsafe { libc::kill(-group, 0) } != 0;
    terminal.foreground().is_some_and(is_empty) && std::io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH)
}

fn take_foreground(terminal: RawStream) {
    let (mut stop, mut found) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each set is filled before it is read. Unless SIGTTOU is blocked, it stops a background process here.
    unsafe {
        libc::sigemptyset(stop.as_mut_ptr());
        libc::sigaddset(stop.as_mut_ptr(), libc::SIGTTOU);
        libc::pthread_sigmask(libc::SIG_BLOCK, stop.as_ptr(), found.as_mut_ptr());
        libc::tcsetpgrp(terminal.0, libc::getpgrp());
        libc::pthread_sigmask(libc::SIG_SETMASK, found.as_ptr(), std::ptr::null_mut());
    }
}
