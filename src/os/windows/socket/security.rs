//! Who may open a pipe, and whose a pipe is.
//!
//! A user's processes have an integrity level each: higher if run as administrator, lower in a sandbox. Either end can
//! have the other run a program, so neither may have a lower level than the other, or it could raise its own.

use std::io;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::ERROR_SUCCESS;
use windows_sys::Win32::Security::Authorization::{
    ConvertSecurityDescriptorToStringSecurityDescriptorW, GetSecurityInfo, SDDL_REVISION_1, SE_KERNEL_OBJECT,
};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, LABEL_SECURITY_INFORMATION, OWNER_SECURITY_INFORMATION, TokenIntegrityLevel, TokenUser,
};

use crate::os::windows::calls::check;
use crate::os::windows::descriptor::{Descriptor, own_id, take_text};

const PARTS: u32 = OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION | LABEL_SECURITY_INFORMATION;

impl Descriptor {
    /// Owned by this process's user, and open to that user alone, at this process's level or above.
    pub fn for_own_pipe() -> io::Result<Self> {
        let (user, level) = (own_id(TokenUser)?, own_id(TokenIntegrityLevel)?);
        Self::parse(&format!("O:{user}D:P(A;;FA;;;{user})S:(ML;;NWNR;;;{level})"))
    }

    pub fn of(pipe: &OwnedHandle) -> io::Result<Self> {
        let (pipe, mut found) = (pipe.as_raw_handle(), Self(null_mut()));
        // SAFETY: the handle is open, and the pointers to single parts may be null.
        let code = unsafe {
            GetSecurityInfo(pipe, SE_KERNEL_OBJECT, PARTS, null_mut(), null_mut(), null_mut(), null_mut(), &mut found.0)
        };
        if code == ERROR_SUCCESS { Ok(found) } else { Err(io::Error::from_raw_os_error(code.cast_signed())) }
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

    fn text(&self, parts: u32) -> io::Result<String> {
        let mut text = null_mut();
        // SAFETY: the descriptor is valid, the length may be null, and on success the text is ours to free.
        unsafe {
            check(ConvertSecurityDescriptorToStringSecurityDescriptorW(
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
