//! Taking the terminal back from a program, which may have died with its own modes and process group in place.

use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::io::Errno;
use rustix::process::test_kill_process_group;
use rustix::termios::tcsetpgrp;

use super::device::own_group;
use super::settings::Settings;
use crate::os::unix::signals::action::{change_mask, signal_set};
use crate::os::unix::stream::{RawStream, STDERR, STDIN, STDOUT};

const STREAMS: [RawStream; 3] = [STDIN, STDOUT, STDERR];

/// The terminal, as it was before a program could reach it.
pub(crate) struct TerminalSnapshot {
    terminal: RawStream,
    was_foreground: bool,
    settings: Option<Settings>,
    status_flags: [Option<OFlags>; 3],
}

impl TerminalSnapshot {
    pub fn take() -> Self {
        let terminal = STREAMS.into_iter().find(|stream| stream.is_terminal()).unwrap_or(STDIN);
        Self {
            terminal,
            was_foreground: terminal.is_in_foreground(),
            settings: Settings::of(terminal),
            status_flags: STREAMS.map(|stream| fcntl_getfl(stream.0).ok()),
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
            settings.apply_to(self.terminal);
        }
        for (stream, flags) in STREAMS.into_iter().zip(self.status_flags) {
            if let Some(flags) = flags {
                let _ = fcntl_setfl(stream.0, flags);
            }
        }
    }

    /// For a program that ran beside the front, whose own changes of mode must stand unless the program interfered.
    pub fn restore_if_disturbed(self, was_killed: bool) {
        let now = Self::take();
        let echoes = |snapshot: &Self| snapshot.settings.is_some_and(|settings| settings.echoes());
        let lost_echo = echoes(&self) && !echoes(&now);
        // A front changes modes only on standard input.
        let disturbed =
            self.was_foreground && (!now.was_foreground || (lost_echo && (was_killed || self.terminal != STDIN)));
        Self { settings: self.settings.filter(|_| disturbed), ..self }.restore(true);
    }
}

fn is_foreground_gone(terminal: RawStream) -> bool {
    terminal.foreground_group().is_some_and(|group| test_kill_process_group(group) == Err(Errno::SRCH))
}

fn take_foreground(terminal: RawStream) {
    let Some(group) = own_group() else { return };
    // Unless SIGTTOU is blocked, it stops a background process here.
    let found = change_mask(libc::SIG_BLOCK, &signal_set(&[libc::SIGTTOU]));
    let _ = tcsetpgrp(terminal.0, group);
    change_mask(libc::SIG_SETMASK, &found);
}
