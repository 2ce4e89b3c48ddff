//! Access lists: one that admits only this user, and copying a file's.

use std::ffi::c_void;
use std::fs::File;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::LocalFree;
use windows_sys::Win32::Security::Authorization::{
    ConvertSidToStringSidW, ConvertStringSecurityDescriptorToSecurityDescriptorW, SDDL_REVISION_1,
};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetFileSecurityW, GetTokenInformation, SECURITY_ATTRIBUTES, SetKernelObjectSecurity,
    TOKEN_QUERY, TOKEN_USER, TokenUser,
};
use windows_sys::Win32::Storage::FileSystem::{READ_CONTROL, WRITE_DAC};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};

use super::calls::{check, owned};
use super::file::reopen;
use super::names::wide;
use super::paths::wide_path;

/// A security descriptor that gives this process's user every right, and nobody else any.
pub(super) struct Private(*mut c_void);

impl Private {
    pub fn new() -> io::Result<Self> {
        // Nothing is inherited from above, and what is made inside a folder inherits this.
        let text = wide(format!("D:P(A;OICI;FA;;;{})", own_user()?).as_ref())?;
        let mut descriptor = null_mut();
        // SAFETY: the text ends with a zero, and the size is optional.
        check(unsafe {
            ConvertStringSecurityDescriptorToSecurityDescriptorW(
                text.as_ptr(),
                SDDL_REVISION_1,
                &mut descriptor,
                null_mut(),
            )
        })?;
        Ok(Self(descriptor))
    }

    /// Valid for as long as this lives.
    pub fn attributes(&self) -> SECURITY_ATTRIBUTES {
        let length = size_of::<SECURITY_ATTRIBUTES>() as u32;
        SECURITY_ATTRIBUTES { nLength: length, lpSecurityDescriptor: self.0, bInheritHandle: 0 }
    }

    pub fn apply_to(&self, file: &File) -> io::Result<()> {
        // SAFETY: the system made this descriptor.
        unsafe { set_access_list(file, self.0) }
    }
}

impl Drop for Private {
    fn drop(&mut self) {
        // SAFETY: the system allocated the descriptor with `LocalAlloc`, and this is its only owner.
        unsafe { LocalFree(self.0) };
    }
}

/// The user's security identifier, as text.
fn own_user() -> io::Result<String> {
    // Aligned for `TOKEN_USER`, and longer than that and the longest identifier together.
    let mut user = [0_u64; 32];
    let (mut token, mut length, mut text) = (null_mut(), 0, null_mut());
    // SAFETY: each call fills what the next one reads, within the sizes given. The text ends with a zero, and is ours.
    unsafe {
        check(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token))?;
        let (token, size) = (owned(token)?, size_of_val(&user) as u32);
        check(GetTokenInformation(token.as_raw_handle(), TokenUser, user.as_mut_ptr().cast(), size, &mut length))?;
        check(ConvertSidToStringSidW((*user.as_ptr().cast::<TOKEN_USER>()).User.Sid, &mut text))?;
        let name = String::from_utf16_lossy(std::slice::from_raw_parts(text, libc::wcslen(text)));
        LocalFree(text.cast());
        Ok(name)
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
