//! Putting the terminal right as the process exits.

use std::sync::Once;
use std::sync::atomic::AtomicBool;

use parking_lot::Mutex;

use super::Settings;
use crate::os::unix::stream::{RawStream, STDIN};

/// What puts the terminal right: its settings, and the bytes to write where.
pub(crate) type Restoration = (Settings, RawStream, String);

static RESTORATION: Mutex<Option<Restoration>> = Mutex::new(None);

/// Covers a process that exits while a front still runs on another thread.
pub(crate) fn restore_at_exit(restoration: Option<Restoration>) {
    extern "C" fn at_exit() {
        if let Some((settings, device, reset)) = RESTORATION.try_lock().and_then(|mut restoration| restoration.take())
            && !STDIN.is_in_background()
        {
            settings.apply();
            let _ = device.write_all(reset.as_bytes(), &AtomicBool::new(true));
        }
    }
    static REGISTERED: Once = Once::new();
    // SAFETY: the function does not unwind, and uses only statics.
    REGISTERED.call_once(|| _ = unsafe { libc::atexit(at_exit) });
    *RESTORATION.lock() = restoration;
}
