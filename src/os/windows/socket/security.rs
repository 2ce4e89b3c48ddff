//! Who may open a pipe, and whose a pipe is.
//!
//! A user's processes have an integrity level each: higher if run as administrator, lower in a sandbox. Either end can
//! have the other run a program, so neither may have a lower level than the other, or it could raise its own.

use std::ffi::c_void;
use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{ERROR_SUCCESS, FALSE, LocalFree};
use windows_sys::Win32::Security::Authorization::{
    ConvertSecurityDescriptorToStringSecurityDescriptorW, ConvertSidToStringSidW,
    ConvertStringSecurityDescriptorToSecurityDescriptorW, GetSecurityInfo, SDDL_REVISION_1, SE_KERNEL_OBJECT,
};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetTokenInformation, LABEL_SECURITY_INFORMATION, OWNER_SECURITY_INFORMATION,
    SECURITY_ATTRIBUTES, SID_AND_ATTRIBUTES, TOKEN_INFORMATION_CLASS, TOKEN_QUERY, TokenIntegrityLevel, TokenUser,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};
use windows_sys::core::{BOOL, PWSTR};

const PARTS: u32 = OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION | LABEL_SECURITY_INFORMATION;

/// A security descriptor, in memory that the system has allocated.
pub(super) struct Descriptor(*mut c_void);

// SAFETY: nothing else points to the memory, and any thread may free it.
unsafe impl Send for Descriptor {}

impl Descriptor {
    /// Owned by this process's user, and open to that user alone, at this process's level or above.
    pub fn private() -> io::Result<Self> {
        let (user, level) = (own_id(TokenUser)?, own_id(TokenIntegrityLevel)?);
        let text: Vec<_> = format!("O:{user}D:P(A;;FA;;;{user})S:(ML;;NWNR;;;{level})\0").encode_utf16().collect();
        let mut made = Self(null_mut());
        // SAFETY: the text ends with a zero, and the size may be null.
        checked(unsafe {
            ConvertStringSecurityDescriptorToSecurityDescriptorW(text.as_ptr(), SDDL_REVISION_1, &mut made.0, null_mut())
        })?;
        Ok(made)
    }

    pub fn of(pipe: &OwnedHandle) -> io::Result<Self> {
        let (pipe, mut found) = (pipe.as_raw_handle(), Self(null_mut()));
        // SAFETY: the handle is open, and the pointers to single parts may be null.
        let code = unsafe {
            GetSecurityInfo(pipe, SE_KERNEL_OBJECT, PARTS, null_mut(), null_mut(), null_mut(), null_mut(), &mut found.0)
        };
        if code == ERROR_SUCCESS { Ok(found) } else { Err(io::Error::from_raw_os_error(code.cast_signed())) }
    }

    /// They point into `self`, and keep children from inheriting the handle.
    pub fn attributes(&self) -> SECURITY_ATTRIBUTES {
        let length = size_of::<SECURITY_ATTRIBUTES>() as u32;
        SECURITY_ATTRIBUTES { nLength: length, lpSecurityDescriptor: self.0, bInheritHandle: FALSE }
    }

    pub fn is_like(&self, other: &Self) -> io::Result<bool> {
        Ok(self.text(PARTS)? == other.text(PARTS)?)
    }

    /// Only a user, or an administrator, can make that user the owner.
    #[cfg(feature = "cli")]
    pub fn owner(&self) -> io::Result<String> {
        Ok(self.text(OWNER_SECURITY_INFORMATION)?.trim_start_matches("O:").to_owned())
    }

    /// No process can give an object a higher level than its own.
    #[cfg(feature = "cli")]
    pub fn level(&self) -> io::Result<u32> {
        let label = self.text(LABEL_SECURITY_INFORMATION)?;
        // The level is the last field of an entry. An object without one counts as medium.
        let levels = label.split_terminator(')').filter_map(|entry| entry.rsplit_once(';')).map(|(_, id)| match id {
            "LW" => 0x1000,
            "ME" => 0x2000,
            "MP" => 0x2100,
            "HI" => 0x3000,
            "SI" => 0x4000,
            other => other.strip_prefix("S-1-16-").and_then(|number| number.parse().ok()).unwrap_or(0),
        });
        Ok(levels.min().unwrap_or(0x2000))
    }

    /// In Windows' own notation, SDDL.
    fn text(&self, parts: u32) -> io::Result<String> {
        let mut text = null_mut();
        // SAFETY: the descriptor is valid, the length may be null, and on success the text is ours to free.
        unsafe {
            checked(ConvertSecurityDescriptorToStringSecurityDescriptorW(
                self.0,
                SDDL_REVISION_1,
                parts,
                &mut text,
                null_mut(),
            ))?;
            Ok(take_text(text))
        }
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        // SAFETY: the pointer is null, or from a call whose result is to be freed so.
        unsafe { LocalFree(self.0) };
    }
}

/// This process's user or level, as in `S-1-16-8192`.
fn own_id(kind: TOKEN_INFORMATION_CLASS) -> io::Result<String> {
    let mut token = null_mut();
    // SAFETY: the pointer is to one handle, which on success nothing else owns.
    let token = unsafe {
        checked(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token))?;
        OwnedHandle::from_raw_handle(token)
    };
    // Both kinds are one such entry with its id behind it, and an id has at most 68 bytes.
    let (mut found, mut length, mut text) = ([SID_AND_ATTRIBUTES::default(); 16], 0, null_mut());
    let size = size_of_val(&found) as u32;
    // SAFETY: the size is the buffer's, the id points into that buffer, and on success the text is ours to free.
    unsafe {
        checked(GetTokenInformation(token.as_raw_handle(), kind, found.as_mut_ptr().cast(), size, &mut length))?;
        checked(ConvertSidToStringSidW(found[0].Sid, &mut text))?;
        Ok(take_text(text))
    }
}

/// # Safety
/// `text` must end with a zero, and be the caller's to free with `LocalFree`.
unsafe fn take_text(text: PWSTR) -> String {
    // SAFETY: nothing is read past the zero, or after the text is freed.
    unsafe {
        let length = (0..usize::MAX).take_while(|at| *text.add(*at) != 0).count();
        let taken = String::from_utf16_lossy(std::slice::from_raw_parts(text, length));
        LocalFree(text.cast());
        taken
    }
}

fn checked(succeeded: BOOL) -> io::Result<()> {
    if succeeded == FALSE { Err(io::Error::last_os_error()) } else { Ok(()) }
}
