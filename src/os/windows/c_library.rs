//! Stand-ins for what Lua asks of the C library, whose functions take names in a code page that lacks most characters.

use std::ffi::{CStr, c_int, c_void};
use std::fs::OpenOptions;
use std::io;
use std::os::windows::io::{AsRawHandle, IntoRawHandle};
use std::path::Path;
use std::ptr::null_mut;

use libc::FILE;
use windows_sys::Win32::System::LibraryLoader::{
    GetModuleHandleW, GetProcAddress, LOAD_WITH_ALTERED_SEARCH_PATH, LoadLibraryExW,
};
use windows_sys::w;

use super::file::open_without_waiting;
use super::names::wide;
use crate::os::c_library::{LoadFailure, StandIns};

pub(crate) const STAND_INS: Option<StandIns> = Some(StandIns { empty_file: c"NUL", open, load, error_number });

/// As on Unix, and unlike with `_wfopen`, the file can be renamed or removed while it is open.
fn open(path: &Path, mode: &CStr) -> io::Result<*mut FILE> {
    let has = |letter| mode.to_bytes().contains(&letter);
    let mut options = OpenOptions::new();
    options.read(has(b'r') || has(b'+')).write(!has(b'r') || has(b'+')).create(!has(b'r')).truncate(has(b'w'));
    let file = open_without_waiting(options, path)?;
    let flags = if has(b'a') { libc::O_APPEND } else { 0 } | if has(b'b') { 0 } else { libc::O_TEXT };
    let too_many = || io::Error::new(io::ErrorKind::QuotaExceeded, "Too many open files");
    // SAFETY: the descriptor takes the handle over, and the stream the descriptor, each only if it is made.
    unsafe {
        let descriptor = libc::open_osfhandle(file.as_raw_handle() as isize, flags | libc::O_NOINHERIT);
        if descriptor < 0 {
            return Err(too_many());
        }
        let _ = file.into_raw_handle();
        let stream = libc::fdopen(descriptor, mode.as_ptr());
        if stream.is_null() {
            libc::close(descriptor);
            return Err(too_many());
        }
        Ok(stream)
    }
}

fn error_number(error: &io::Error) -> c_int {
    use io::ErrorKind::*;
    match error.kind() {
        NotFound | InvalidFilename => libc::ENOENT,
        AlreadyExists => libc::EEXIST,
        IsADirectory => libc::EISDIR,
        NotADirectory => libc::ENOTDIR,
        DirectoryNotEmpty => libc::ENOTEMPTY,
        CrossesDevices => libc::EXDEV,
        StorageFull => libc::ENOSPC,
        QuotaExceeded => libc::EMFILE,
        InvalidInput => libc::EINVAL,
        _ => libc::EACCES,
    }
}

/// The library stays loaded for as long as the process lives.
unsafe fn load(path: &Path, symbol: Option<&CStr>) -> Result<*const c_void, LoadFailure> {
    let is_bare = path.file_name() == Some(path.as_os_str());
    let full = if is_bare { Ok(path.to_owned()) } else { std::path::absolute(path) };
    let name = full.and_then(|path| wide(path.as_os_str())).map_err(LoadFailure::Library)?;
    // This finds the libraries that it needs beside it.
    let flags = if is_bare { 0 } else { LOAD_WITH_ALTERED_SEARCH_PATH };
    // SAFETY: the names end with a zero, and the caller trusts the library.
    unsafe {
        let library = LoadLibraryExW(name.as_ptr(), null_mut(), flags);
        if library.is_null() {
            return Err(LoadFailure::Library(io::Error::last_os_error()));
        }
        let Some(symbol) = symbol else { return Ok(std::ptr::null()) };
        if cfg!(feature = "vendored") && uses_another_lua() {
            let why = "lua54.dll is a second Lua beside this program's own; use one that forwards to the program";
            return Err(LoadFailure::Library(io::Error::other(why)));
        }
        let function = GetProcAddress(library, symbol.as_ptr().cast());
        function
            .map(|function| function as *const c_void)
            .ok_or_else(|| LoadFailure::Symbol(io::Error::last_os_error()))
    }
}

/// Two copies of Lua would corrupt a state that they share. A `lua54.dll` that forwards to this program is no copy.
fn uses_another_lua() -> bool {
    // SAFETY: the names end with a zero, and no name stands for the program itself.
    unsafe {
        let address_in = |module| GetProcAddress(module, c"lua_gettop".as_ptr().cast()).map(|found| found as usize);
        let other = GetModuleHandleW(w!("lua54.dll"));
        !other.is_null() && address_in(other) != address_in(GetModuleHandleW(std::ptr::null()))
    }
}
