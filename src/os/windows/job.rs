//! Job objects, which hold a program and all that it starts.

use std::io;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::ptr::null;

use windows_sys::Win32::System::JobObjects::{
    CreateJobObjectW, JOB_OBJECT_LIMIT_BREAKAWAY_OK, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
};

use super::calls::{check, owned};

pub(super) fn new_job() -> io::Result<OwnedHandle> {
    // SAFETY: attributes and a name are optional, and the new handle is ours.
    let job = unsafe { owned(CreateJobObjectW(null(), null())) }?;
    end_on_close(&job, false)?;
    Ok(job)
}

/// Sets whether its processes end with the handle, as when this process is killed.
pub(super) fn end_on_close(job: &OwnedHandle, ends: bool) -> io::Result<()> {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    let ending = if ends { JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE } else { 0 };
    // A server may leave it on purpose, as one leaves a process group on Unix.
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_BREAKAWAY_OK | ending;
    let (kind, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the handle is open, and the structure is of that kind and size.
    check(unsafe { SetInformationJobObject(job.as_raw_handle(), kind, (&raw const limits).cast(), size) })
}
