//! Security descriptors, and the ids of this process that go into them.

use std::ffi::c_void;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{FALSE, LocalFree};
use windows_sys::Win32::Security::Authorization::{
    ConvertSidToStringSidW, ConvertStringSecurityDescriptorToSecurityDescriptorW, SDDL_REVISION_1,
};
use windows_sys::Win32::Security::{
    GetTokenInformation, SECURITY_ATTRIBUTES, SID_AND_ATTRIBUTES, TOKEN_INFORMATION_CLASS, TOKEN_QUERY,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};
use windows_sys::core::PWSTR;

use super::calls::{check, owned};
use super::names::wide;

/// In memory that the system has allocated.
pub(super) struct Descriptor(pub *mut c_void);

// SAFETY: nothing else points to the memory, and any thread may free it.
unsafe impl Send for Descriptor {}

impl Descriptor {
    /// From Windows' own notation, SDDL.
    pub fn parse(text: &str) -> io::Result<Self> {
        let (text, mut made) = (wide(text.as_ref())?, Self(null_mut()));
        // SAFETY: the text ends with a zero, and the size may be null.
        check(unsafe {
            ConvertStringSecurityDescriptorToSecurityDescriptorW(
                text.as_ptr(),
                SDDL_REVISION_1,
                &mut made.0,
                null_mut(),
            )
        })?;
        Ok(made)
    }

    /// They point into `self`, and keep children from inheriting the handle.
    pub fn attributes(&self) -> SECURITY_ATTRIBUTES {
        let length = size_of::<SECURITY_ATTRIBUTES>() as u32;
        SECURITY_ATTRIBUTES { nLength: length, lpSecurityDescriptor: self.0, bInheritHandle: FALSE }
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        // SAFETY: the pointer is null, or from a call whose result is to be freed so.
        unsafe { LocalFree(self.0) };
    }
}

/// This process's user or level, as in `S-1-16-8192`.
pub(super) fn own_id(kind: TOKEN_INFORMATION_CLASS) -> io::Result<String> {
    let mut token = null_mut();
    // SAFETY: the pointer is to one handle, which on success nothing else owns.
    let token = unsafe {
        check(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token))?;
        owned(token)?
    };
    // Both kinds are one such entry with its id behind it, and an id has at most 68 bytes.
    let (mut found, mut length, mut text) = ([SID_AND_ATTRIBUTES::default(); 16], 0, null_mut());
    let size = size_of_val(&found) as u32;
    // SAFETY: the size is the buffer's, the id points into that buffer, and on success the text is ours to free.
    unsafe {
        check(GetTokenInformation(token.as_raw_handle(), kind, found.as_mut_ptr().cast(), size, &mut length))?;
        check(ConvertSidToStringSidW(found[0].Sid, &mut text))?;
        Ok(take_text(text))
    }
}

/// # Safety
/// `text` must end with a zero, and be the caller's to free with `LocalFree`.
pub(super) unsafe fn take_text(text: PWSTR) -> String {
    // SAFETY: nothing is read past the zero, or after the text is freed.
    unsafe {
        let length = libc::wcslen(text);
        let taken = String::from_utf16_lossy(std::slice::from_raw_parts(text, length));
        LocalFree(text.cast());
        taken
    }
}
