//! A console's modes.

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::Console::{
    self as console, CONSOLE_MODE, DISABLE_NEWLINE_AUTO_RETURN, ENABLE_ECHO_INPUT, ENABLE_LINE_INPUT,
    ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, ENABLE_WRAP_AT_EOL_OUTPUT,
};

use super::device::{keys_handle, screen_handle};
use super::legacy::takes_codes;

pub(super) fn mode_of(handle: HANDLE) -> Option<CONSOLE_MODE> {
    let mut mode = 0;
    // SAFETY: the pointer is to a valid number, and a bad handle only fails.
    (unsafe { console::GetConsoleMode(handle, &mut mode) } != 0).then_some(mode)
}

pub(super) fn set_mode(handle: HANDLE, mode: CONSOLE_MODE) -> bool {
    // SAFETY: a bad handle or mode only fails.
    unsafe { console::SetConsoleMode(handle, mode) != 0 }
}

/// An output mode in which escape codes and line ends work as on a terminal.
pub(super) fn like_a_terminal(mode: CONSOLE_MODE) -> CONSOLE_MODE {
    let codes = if takes_codes() { ENABLE_VIRTUAL_TERMINAL_PROCESSING } else { 0 };
    (mode | ENABLE_PROCESSED_OUTPUT | ENABLE_WRAP_AT_EOL_OUTPUT | codes) & !DISABLE_NEWLINE_AUTO_RETURN
}

pub(super) fn reads_lines(mode: CONSOLE_MODE) -> bool {
    mode & ENABLE_LINE_INPUT != 0
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    input: CONSOLE_MODE,
    output: CONSOLE_MODE,
}

impl Settings {
    pub(super) fn of_console() -> Option<Self> {
        Some(Self { input: mode_of(keys_handle())?, output: mode_of(screen_handle())? })
    }

    /// Keeps what has been typed ahead.
    pub fn apply(&self) {
        set_mode(keys_handle(), self.input);
        set_mode(screen_handle(), self.output);
    }

    pub fn echoes(&self) -> bool {
        self.input & ENABLE_ECHO_INPUT != 0
    }
}

#[cfg(feature = "terminal")]
impl Settings {
    /// Those of the console on standard input.
    pub fn current() -> Option<Self> {
        Self::of_console().filter(|_| crate::os::windows::stream::STDIN.is_terminal())
    }

    /// Keys wait as they were typed, unseen. Ctrl-C still sends its event.
    pub fn quiet(self) -> Self {
        let off = ENABLE_ECHO_INPUT | ENABLE_LINE_INPUT | console::ENABLE_VIRTUAL_TERMINAL_INPUT;
        Self { input: self.input & !off | console::ENABLE_PROCESSED_INPUT, output: like_a_terminal(self.output) }
    }

    /// Enter, Ctrl-S, Ctrl-Q and Ctrl-V arrive as themselves, which takes nothing more than reading no lines.
    pub fn untranslated(self) -> Self {
        self
    }

    /// Ctrl-C arrives as a key, in order with the others.
    pub fn without_signals(self) -> Self {
        Self { input: self.input & !console::ENABLE_PROCESSED_INPUT, ..self }
    }

    /// Pastes, the mouse and the focus are reported as a terminal does. So are keys, which rustyline cannot read then.
    pub fn with_reports(self) -> Self {
        let reports = if takes_codes() { console::ENABLE_VIRTUAL_TERMINAL_INPUT } else { 0 };
        Self { input: self.input | reports, ..self }
    }

    /// Whether input comes in whole lines, as it does unless a program reads single keys.
    pub fn reads_lines(&self) -> bool {
        reads_lines(self.input)
    }
}
