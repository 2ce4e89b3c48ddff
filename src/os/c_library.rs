//! The C library's files, and what takes the place of its functions where those cannot be given every name.

use std::ffi::{CStr, c_int, c_void};
use std::io;
use std::path::Path;

#[cfg(windows)]
pub(crate) use super::platform::c_library::STAND_INS;

/// Here names are bytes, which the C library passes on.
#[cfg(unix)]
pub(crate) const STAND_INS: Option<StandIns> = None;

/// Writes out what its open files hold, which not every way of ending a process does.
#[cfg(feature = "cli")]
pub(crate) fn flush_files() {
    // SAFETY: a null stream means all of them.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

pub(crate) struct StandIns {
    /// A name that the C library can open in every mode, to no effect.
    pub empty_file: &'static CStr,
    /// `fopen`, for a mode that is known to be valid.
    pub open: fn(&Path, &CStr) -> io::Result<*mut libc::FILE>,
    /// Loads a library, which runs its code, and finds a symbol in it. Without one, the address is null.
    pub load: unsafe fn(&Path, Option<&CStr>) -> Result<*const c_void, LoadFailure>,
    /// The `errno` that the C library would have set.
    pub error_number: fn(&io::Error) -> c_int,
}

#[cfg_attr(unix, expect(dead_code))]
pub(crate) enum LoadFailure {
    Library(io::Error),
    Symbol(io::Error),
}
