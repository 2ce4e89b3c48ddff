//! Job objects, which hold a program and all that it starts.

use std::io;
use std::os::windows::io::OwnedHandle;
use std::ptr::null;

use windows_sys::Win32::System::JobObjects::CreateJobObjectW;

use super::calls::owned;

/// No process may leave it. Git's `sh` and Cygwin start every program outside a job that allows that.
pub(super) fn new_job() -> io::Result<OwnedHandle> {
    // SAFETY: attributes and a name are optional, and the new handle is ours.
    unsafe { owned(CreateJobObjectW(null(), null())) }
}
