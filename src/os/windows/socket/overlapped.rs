//! Calls on a pipe that another thread can end. Only these let one thread read while another writes.

use std::io;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::ptr::null;
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_IO_PENDING, FALSE, TRUE, WAIT_OBJECT_0};
use windows_sys::Win32::System::IO::{CancelIoEx, GetOverlappedResult, OVERLAPPED};
use windows_sys::Win32::System::Threading::{
    CreateEventW, INFINITE, SetEvent, WaitForMultipleObjects, WaitForSingleObject,
};
use windows_sys::core::BOOL;

use crate::os::windows::calls::{has_code, owned};

/// Once set, it stays so.
pub(super) struct Event(OwnedHandle);

impl Event {
    pub fn new() -> io::Result<Self> {
        // SAFETY: both pointers may be null, and the result is null or a handle that nothing else owns.
        unsafe { owned(CreateEventW(null(), TRUE, FALSE, null())) }.map(Self)
    }

    pub fn set(&self) {
        // SAFETY: the handle is an open event.
        unsafe { SetEvent(self.0.as_raw_handle()) };
    }

    pub fn is_set_within(&self, timeout: Duration) -> bool {
        // SAFETY: the handle is an open event.
        unsafe { WaitForSingleObject(self.0.as_raw_handle(), milliseconds(Some(timeout))) == WAIT_OBJECT_0 }
    }
}

/// Has `start` begin a call on `pipe`, and returns how many bytes that has moved.
///
/// A call that `stop` or the timeout cuts short fails with `ERROR_OPERATION_ABORTED`. Either way it is over by the
/// return, so it may use borrowed memory.
pub(super) fn finish(
    pipe: &OwnedHandle,
    stop: &Event,
    timeout: Option<Duration>,
    start: impl FnOnce(*mut OVERLAPPED) -> BOOL,
) -> io::Result<usize> {
    let (pipe, done) = (pipe.as_raw_handle(), Event::new()?);
    let mut call = OVERLAPPED { hEvent: done.0.as_raw_handle(), ..OVERLAPPED::default() };
    let call = &raw mut call;
    if start(call) == FALSE {
        let error = io::Error::last_os_error();
        if !has_code(&error, ERROR_IO_PENDING) {
            return Err(error);
        }
        let events = [done.0.as_raw_handle(), stop.0.as_raw_handle()];
        // SAFETY: the list holds two open events, and `call` belongs to a call on this open pipe.
        unsafe {
            if WaitForMultipleObjects(2, events.as_ptr(), FALSE, milliseconds(timeout)) != WAIT_OBJECT_0 {
                CancelIoEx(pipe, call);
            }
        }
    }
    let mut moved = 0;
    // SAFETY: `call` belongs to a call on this open pipe, and this waits until the system has let go of it.
    let succeeded = unsafe { GetOverlappedResult(pipe, call, &mut moved, TRUE) };
    if succeeded == FALSE { Err(io::Error::last_os_error()) } else { Ok(moved as usize) }
}

fn milliseconds(timeout: Option<Duration>) -> u32 {
    timeout.and_then(|timeout| timeout.as_millis().try_into().ok()).unwrap_or(INFINITE)
}
