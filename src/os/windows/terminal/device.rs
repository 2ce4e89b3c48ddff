//! What can be asked of a stream that is a console. A process has at most one, and no job is ever in its background.

use std::fs::File;
use std::os::windows::io::AsRawHandle;
use std::sync::OnceLock;

use windows_sys::Win32::Foundation::{HANDLE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::System::Console::{CONSOLE_SCREEN_BUFFER_INFO, GetConsoleScreenBufferInfo};

use super::settings::mode_of;
use crate::os::windows::stream::RawStream;

pub(in crate::os::windows) fn is_console(handle: HANDLE) -> bool {
    mode_of(handle).is_some()
}

/// The console's output, wherever the standard streams lead. It is invalid if there is no console.
pub(in crate::os::windows) fn screen_handle() -> HANDLE {
    static SCREEN: OnceLock<File> = OnceLock::new();
    open_once(&SCREEN, "CONOUT$")
}

/// The console's input, likewise. Unlike standard input, it is sure to be open for writing.
pub(super) fn keys_handle() -> HANDLE {
    static KEYS: OnceLock<File> = OnceLock::new();
    open_once(&KEYS, "CONIN$")
}

/// A failure is not remembered, since a host with a window may make a console later.
fn open_once(kept: &'static OnceLock<File>, name: &str) -> HANDLE {
    let open = || File::options().read(true).write(true).open(name).ok().map(|file| kept.get_or_init(|| file));
    kept.get().or_else(open).map_or(INVALID_HANDLE_VALUE, File::as_raw_handle)
}

pub(super) fn screen_info(screen: HANDLE) -> Option<CONSOLE_SCREEN_BUFFER_INFO> {
    let mut info = CONSOLE_SCREEN_BUFFER_INFO::default();
    // SAFETY: the pointer is to a valid struct, and a bad handle only fails.
    (unsafe { GetConsoleScreenBufferInfo(screen, &mut info) } != 0).then_some(info)
}

impl RawStream {
    /// Columns and rows, or zeros where they are unknown. Text wraps at the buffer's edge, which may be out of sight.
    pub fn size(self) -> (u16, u16) {
        screen_info(self.handle())
            .map_or((0, 0), |info| (info.dwSize.X.unsigned_abs(), info.srWindow.Bottom.abs_diff(info.srWindow.Top) + 1))
    }

    #[cfg(feature = "terminal")]
    pub fn is_controlling_terminal(self) -> bool {
        self.is_terminal()
    }

    pub fn is_in_foreground(self) -> bool {
        self.is_terminal()
    }

    #[cfg(feature = "terminal")]
    pub fn is_in_background(self) -> bool {
        false
    }

    #[cfg(feature = "terminal")]
    pub fn is_same_terminal(self, other: Self) -> bool {
        self == other || (self.is_terminal() && other.is_terminal())
    }

    /// A console holds nothing that could be dropped: a write waits only while the user selects text or has paused it.
    pub fn discard_blocked_output(self) {}
}
