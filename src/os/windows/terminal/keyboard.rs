//! The console on standard input, and waiting for its keys.

use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::time::{Duration, Instant};
use std::{io, ptr};

use windows_sys::Win32::Foundation::{FALSE, HANDLE, TRUE, WAIT_FAILED, WAIT_OBJECT_0};
use windows_sys::Win32::System::Console::{
    GetNumberOfConsoleInputEvents, INPUT_RECORD, INPUT_RECORD_0, KEY_EVENT, KEY_EVENT_RECORD, PeekConsoleInputW,
    WriteConsoleInputW,
};
use windows_sys::Win32::System::Threading::{CreateEventW, INFINITE, SetEvent, WaitForMultipleObjects};

use super::device::keys_handle;
use super::input::{has_unread, read_record};
use super::keys::{self, INTERRUPT_KEY};
use crate::os::windows::stream::{RawStream, SCREEN, STDIN};

/// What Ctrl-V pastes. A console that sends Ctrl-C as a key leaves that to the program too.
pub(crate) const CLIPBOARD: Option<fn() -> String> = Some(|| clipboard_win::get_clipboard_string().unwrap_or_default());

/// The console on standard input, open for writing.
pub(crate) fn stdin_terminal() -> Option<RawStream> {
    (STDIN.is_terminal() && SCREEN.is_terminal()).then_some(SCREEN)
}

/// Any handle can be waited for.
pub(crate) fn has_low_descriptors() -> bool {
    true
}

/// Lets one thread wait for a key or for another thread, whichever is first.
pub(crate) struct Waker(OwnedHandle);

impl Waker {
    pub fn new() -> io::Result<Self> {
        // SAFETY: the pointers may be null, and the handle is new, so nothing else owns it.
        let event = unsafe { HandleOrNull::from_raw_handle(CreateEventW(ptr::null(), FALSE, FALSE, ptr::null())) };
        event.try_into().map(Self).map_err(|_| io::Error::last_os_error())
    }

    pub fn wake(&self) {
        // SAFETY: the handle is an event's, and open.
        unsafe { SetEvent(self.0.as_raw_handle()) };
    }

    /// Whether a key can be read. It may return early for no reason.
    pub fn wait(&self, for_keys: bool, timeout: Option<Duration>) -> bool {
        let handles = [self.0.as_raw_handle(), keys_handle()];
        if !for_keys {
            wait_for_any(&handles[..1], timeout);
            return false;
        }
        has_unread() || (wait_for_any(&handles, timeout) != WAIT_OBJECT_0 && skip_to_key())
    }
}

impl RawStream {
    /// With no time to wait it takes nothing from the console, so it can be asked from inside the line editor.
    pub fn is_readable_within(self, timeout: Duration) -> bool {
        let deadline = Instant::now() + timeout;
        if has_unread() || has_key() {
            return true;
        }
        while let Some(left) = deadline.checked_duration_since(Instant::now()).filter(|left| !left.is_zero()) {
            if wait_for_any(&[keys_handle()], Some(left)) == WAIT_FAILED || skip_to_key() {
                return true;
            }
        }
        false
    }
}

pub(in crate::os::windows) fn press_interrupt_key() {
    let (code, state) = INTERRUPT_KEY;
    let key = KEY_EVENT_RECORD {
        bKeyDown: TRUE,
        wRepeatCount: 1,
        wVirtualKeyCode: code,
        dwControlKeyState: state,
        ..Default::default()
    };
    let record = INPUT_RECORD { EventType: KEY_EVENT as u16, Event: INPUT_RECORD_0 { KeyEvent: key } };
    // SAFETY: the pointers are to one record and a number.
    unsafe { WriteConsoleInputW(keys_handle(), &record, 1, &mut 0) };
}

/// Those behind a key that was typed stay, since a console gives up its records only in order.
pub(in crate::os::windows) fn discard_interrupt_keys() {
    skip_to_key();
}

fn wait_for_any(handles: &[HANDLE], timeout: Option<Duration>) -> u32 {
    let millis = timeout.map_or(INFINITE, |timeout| timeout.as_micros().div_ceil(1000).min(i32::MAX as u128) as u32);
    // SAFETY: the pointer and the length are those of one slice, and the handles stay open.
    unsafe { WaitForMultipleObjects(handles.len() as u32, handles.as_ptr(), FALSE, millis) }
}

/// Drops the records that send nothing. Returns whether a read would return at once, as it does if the console has gone.
fn skip_to_key() -> bool {
    loop {
        match peek(1).as_deref() {
            Some([]) => return false,
            Some([record]) if keys::sent_by(record).is_empty() && read_record(keys_handle()).is_ok() => {}
            _ => return true,
        }
    }
}

/// A long paste is not copied whole for every key.
fn has_key() -> bool {
    let is_among = |most| peek(most).is_none_or(|records| records.iter().any(|next| !keys::sent_by(next).is_empty()));
    is_among(8) || is_among(1024)
}

/// The first records that wait, or `None` if the console has gone.
fn peek(most: u32) -> Option<Vec<INPUT_RECORD>> {
    let mut count = 0;
    // SAFETY: the pointer is to a number.
    if unsafe { GetNumberOfConsoleInputEvents(keys_handle(), &mut count) } == 0 {
        return None;
    }
    let mut records = vec![INPUT_RECORD::default(); count.min(most) as usize];
    // SAFETY: the pointer and the length are those of one vector.
    if count > 0 && unsafe { PeekConsoleInputW(keys_handle(), records.as_mut_ptr(), count.min(most), &mut count) } == 0
    {
        return None;
    }
    records.truncate(count as usize);
    Some(records)
}
