//! Putting the console right as the process exits.

use std::ffi::c_void;

use parking_lot::Mutex;
use windows_sys::Win32::System::SystemServices::DLL_PROCESS_DETACH;

use super::Settings;
use super::output::write_last_codes;
use crate::os::windows::stream::RawStream;

/// What puts the console right: its modes, and the codes to write where.
pub(crate) type Restoration = (Settings, RawStream, String);

static RESTORATION: Mutex<Option<Restoration>> = Mutex::new(None);

/// The loader calls what is in these sections as threads and the process end. `ExitProcess` bypasses C's `atexit`.
// SAFETY: the section is a list of functions with this signature.
#[unsafe(link_section = ".CRT$XLM")]
#[used]
static CALLBACK: extern "system" fn(*mut c_void, u32, *mut c_void) = on_detach;

/// Covers a process that exits while a front still runs on another thread.
pub(crate) fn restore_at_exit(restoration: Option<Restoration>) {
    // The linker drops a part of a library that nothing refers to.
    std::hint::black_box(&CALLBACK);
    *RESTORATION.lock() = restoration;
}

/// The other threads have been ended by now, wherever they were, so no lock may be waited for.
extern "system" fn on_detach(_: *mut c_void, reason: u32, _: *mut c_void) {
    if reason == DLL_PROCESS_DETACH
        && let Some((settings, device, reset)) = RESTORATION.try_lock().and_then(|mut restoration| restoration.take())
    {
        write_last_codes(device.handle(), &reset);
        settings.apply();
    }
}
