//! Taking the console back from a program, which may have died with its own modes in place.

use super::settings::Settings;
use crate::os::windows::stream::STDIN;

/// The console, as it was before a program could reach it.
pub(crate) struct TerminalSnapshot(Option<Settings>);

impl TerminalSnapshot {
    pub fn take() -> Self {
        Self(Settings::of_console())
    }

    /// Puts everything back. No process can have moved to a background.
    pub fn restore(&self, _may_have_moved: bool) {
        self.0.inspect(Settings::apply);
    }

    /// For a program that ran beside the front, whose own changes of mode must stand unless the program interfered.
    pub fn restore_if_disturbed(self, was_killed: bool) {
        let echoes = |snapshot: &Self| snapshot.0.is_some_and(|settings| settings.echoes());
        // A front changes modes only if standard input is the console.
        if echoes(&self) && !echoes(&Self::take()) && (was_killed || !STDIN.is_terminal()) {
            self.restore(false);
        }
    }
}
