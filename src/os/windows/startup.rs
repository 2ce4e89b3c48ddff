//! Sets up a process that is the shell's own.

use std::ffi::c_int;

use windows_sys::Win32::Foundation::{HANDLE_FLAG_INHERIT, SetHandleInformation};

use super::stream::{STDERR, STDIN, STDOUT};

unsafe extern "C" {
    fn _setmode(descriptor: c_int, mode: c_int) -> c_int;
}

pub(crate) fn prepare() {
    for (descriptor, stream) in (0..).zip([STDIN, STDOUT, STDERR]).filter(|(_, stream)| !stream.handle().is_null()) {
        // SAFETY: neither call takes a pointer, and the C library has a descriptor for each stream that exists.
        unsafe {
            // A program gets its own copies. With these too, one that is left running would keep our pipes open.
            SetHandleInformation(stream.handle(), HANDLE_FLAG_INHERIT, 0);
            // So that what a C module reads and writes there is not changed either.
            _setmode(descriptor, libc::O_BINARY);
        }
    }
}
