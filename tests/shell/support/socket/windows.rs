use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::io::{AsRawHandle, FromRawHandle};
use std::path::Path;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{ERROR_FILE_NOT_FOUND, ERROR_PIPE_BUSY, INVALID_HANDLE_VALUE};
use windows_sys::Win32::Security::Authorization::{
    ConvertSecurityDescriptorToStringSecurityDescriptorW, ConvertStringSecurityDescriptorToSecurityDescriptorW,
    GetSecurityInfo, SE_KERNEL_OBJECT,
};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, LABEL_SECURITY_INFORMATION, OWNER_SECURITY_INFORMATION, SECURITY_ATTRIBUTES,
};
use windows_sys::Win32::Storage::FileSystem::PIPE_ACCESS_DUPLEX;
use windows_sys::Win32::System::Pipes::{
    ConnectNamedPipe, CreateNamedPipeW, PIPE_UNLIMITED_INSTANCES, PeekNamedPipe, WaitNamedPipeW,
};

use crate::support::eventually;

/// Its reads fail rather than wait for ever.
pub struct Socket(File);

impl Socket {
    pub fn try_clone(&self) -> io::Result<Self> {
        self.0.try_clone().map(Self)
    }

    /// The pipe's owner, access list and integrity level, in SDDL.
    pub fn rights(&self) -> String {
        let parts = OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION | LABEL_SECURITY_INFORMATION;
        let (pipe, mut found, mut text) = (self.0.as_raw_handle(), null_mut(), null_mut());
        // SAFETY: each call fills what the next one reads, and the text ends with a zero. Neither result is freed.
        unsafe {
            let none = null_mut();
            assert_eq!(
                GetSecurityInfo(pipe, SE_KERNEL_OBJECT, parts, none, none, null_mut(), null_mut(), &mut found),
                0
            );
            assert_ne!(ConvertSecurityDescriptorToStringSecurityDescriptorW(found, 1, parts, &mut text, null_mut()), 0);
            String::from_utf16_lossy(std::slice::from_raw_parts(text, libc::wcslen(text)))
        }
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        eventually("the peer sends or hangs up", || {
            let (pipe, mut waiting) = (self.0.as_raw_handle(), 0);
            // SAFETY: the handle is open, and each pointer is null or to one number.
            unsafe { PeekNamedPipe(pipe, null_mut(), 0, null_mut(), &mut waiting, null_mut()) == 0 || waiting > 0 }
        });
        self.0.read(buffer)
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn pipe_name(path: &Path) -> String {
    if path.starts_with(r"\\.\pipe") {
        return path.display().to_string();
    }
    let full = path.parent().unwrap().canonicalize().unwrap().join(path.file_name().unwrap()).display().to_string();
    format!(r"\\.\pipe\moonshell-{}", full.trim_start_matches(r"\\?\").replace('\\', ":"))
}

pub fn connect(path: &Path) -> io::Result<Socket> {
    let (name, mut outcome) = (pipe_name(path), None);
    eventually("the pipe is free", || {
        let opened = outcome.insert(File::options().read(true).write(true).open(&name));
        !opened.as_ref().is_err_and(|error| error.raw_os_error() == Some(ERROR_PIPE_BUSY as i32))
    });
    outcome.unwrap().map(Socket)
}

/// Listens from now on, with the rights that a real server gives its pipe. The result waits for one client.
pub fn listen(path: &Path) -> impl FnOnce() -> Socket + use<> {
    listen_with(path, &own_rights())
}

pub fn own_rights() -> String {
    let app = crate::support::app::App::new("");
    let mut shell = moonshell::Shell::builder().build().unwrap();
    shell.listen(app.path("model")).unwrap();
    connect(&app.path("model")).unwrap().rights()
}

pub fn listen_with(path: &Path, rights: &str) -> impl FnOnce() -> Socket + use<> {
    let (name, rights) = (wide(&pipe_name(path)), wide(rights));
    let mut attributes = SECURITY_ATTRIBUTES { nLength: size_of::<SECURITY_ATTRIBUTES>() as u32, ..Default::default() };
    // SAFETY: both texts end with a zero, the descriptor is never freed, and nothing else owns the new handle.
    let pipe = unsafe {
        let descriptor = &mut attributes.lpSecurityDescriptor;
        assert_ne!(ConvertStringSecurityDescriptorToSecurityDescriptorW(rights.as_ptr(), 1, descriptor, null_mut()), 0);
        let pipe =
            CreateNamedPipeW(name.as_ptr(), PIPE_ACCESS_DUPLEX, 0, PIPE_UNLIMITED_INSTANCES, 0, 0, 0, &attributes);
        assert_ne!(pipe, INVALID_HANDLE_VALUE, "{}", io::Error::last_os_error());
        File::from_raw_handle(pipe)
    };
    move || {
        // SAFETY: the handle is open, and not for overlapped calls.
        unsafe { ConnectNamedPipe(pipe.as_raw_handle(), null_mut()) };
        Socket(pipe)
    }
}

/// Whether a server holds the name. Its pipe lasts longer, while any client keeps it open.
pub fn exists(path: &Path) -> bool {
    // SAFETY: the name ends with a zero.
    let is_free = unsafe { WaitNamedPipeW(wide(&(pipe_name(path) + ":lock")).as_ptr(), 1) } != 0;
    is_free || io::Error::last_os_error().raw_os_error() != Some(ERROR_FILE_NOT_FOUND as i32)
}

fn wide(text: &str) -> Vec<u16> {
    text.encode_utf16().chain([0]).collect()
}
