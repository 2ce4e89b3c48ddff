//! Access lists: one that admits only this user, and copying a file's.

use std::ffi::c_void;
use std::fs::File;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::path::Path;

use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetFileSecurityW, SECURITY_ATTRIBUTES, SetKernelObjectSecurity, TokenUser,
};
use windows_sys::Win32::Storage::FileSystem::{READ_CONTROL, WRITE_DAC};

use super::calls::check;
use super::descriptor::{Descriptor, own_id};
use super::file::reopen;
use super::paths::wide_path;

/// A security descriptor that gives this process's user every right, and nobody else any.
pub(super) struct Private(Descriptor);

impl Private {
    pub fn new() -> io::Result<Self> {
        // Nothing is inherited from above, and what is made inside a folder inherits this.
        Descriptor::parse(&format!("D:P(A;OICI;FA;;;{})", own_id(TokenUser)?)).map(Self)
    }

    /// Valid for as long as this lives.
    pub fn attributes(&self) -> SECURITY_ATTRIBUTES {
        self.0.attributes()
    }

    pub fn apply_to(&self, file: &File) -> io::Result<()> {
        // SAFETY: the system made this descriptor.
        unsafe { set_access_list(file, self.0.0) }
    }
}

pub(super) fn copy_access_list(from: &Path, to: &File) -> io::Result<()> {
    // An access list holds at most 64 KiB.
    let mut descriptor = vec![0_u64; 9 << 10];
    let (from, size, mut needed) = (wide_path(from)?, size_of_val(&descriptor[..]) as u32, 0);
    let descriptor = descriptor.as_mut_ptr().cast();
    // SAFETY: the name ends with a zero, and the buffer has the size given. It holds a descriptor after a success.
    unsafe {
        check(GetFileSecurityW(from.as_ptr(), DACL_SECURITY_INFORMATION, descriptor, size, &mut needed))?;
        set_access_list(to, descriptor)
    }
}

/// # Safety
/// `descriptor` points to a security descriptor.
unsafe fn set_access_list(file: &File, descriptor: *mut c_void) -> io::Result<()> {
    let file = reopen(file, READ_CONTROL | WRITE_DAC)?;
    // SAFETY: the handle is open, and the caller vouches for the descriptor.
    check(unsafe { SetKernelObjectSecurity(file.as_raw_handle(), DACL_SECURITY_INFORMATION, descriptor) })
}
