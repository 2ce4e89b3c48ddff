//! The client's side of a pipe: getting an instance, and checking whose it is.

use std::io::{self, ErrorKind};
use std::os::windows::io::OwnedHandle;
use std::path::Path;
use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_FILE_NOT_FOUND, ERROR_PIPE_BUSY, GENERIC_READ, GENERIC_WRITE,
};
use windows_sys::Win32::Storage::FileSystem::{
    CreateFileW, FILE_FLAG_OVERLAPPED, OPEN_EXISTING, SECURITY_ANONYMOUS, SECURITY_SQOS_PRESENT,
};
use windows_sys::Win32::System::Pipes::WaitNamedPipeW;

use super::Socket;
use super::name::{PipeName, is_pipe};
use crate::os::windows::calls::{check, has_code, owned};
use crate::os::windows::descriptor::Descriptor;

/// A pipe has no file, so whatever has one is an app.
pub(crate) fn names_socket(path: &Path) -> io::Result<bool> {
    Ok(is_pipe(path) || !path.try_exists()?)
}

/// Connects to a server of this user's.
pub(crate) fn connect(path: &Path) -> io::Result<Socket> {
    let refused = |why: &str| io::Error::new(ErrorKind::PermissionDenied, why);
    let pipe = open_when_free(&PipeName::of(path)?).map_err(|error| match has_code(&error, ERROR_ACCESS_DENIED) {
        true => refused("the server belongs to another user, or runs as administrator; attach in the same way"),
        false => error,
    })?;
    let (theirs, ours) = (Descriptor::of(&pipe)?, Descriptor::for_own_pipe()?);
    let owner = theirs.owner()?;
    if owner != ours.owner()? {
        return Err(refused(&format!("the server belongs to another user (id {owner}); attach as that user")));
    }
    if theirs.level()? < ours.level()? {
        return Err(refused("the server has fewer rights than this process; do not attach as administrator"));
    }
    Socket::new(pipe)
}

/// A pipe has no queue: it is busy between two clients, and also once its server takes no more.
fn open_when_free(name: &PipeName) -> io::Result<OwnedHandle> {
    let (pipe, lock) = (name.of_pipe(), name.of_lock());
    loop {
        match open(&pipe) {
            Err(error) if has_code(&error, ERROR_PIPE_BUSY) => {}
            outcome => return outcome,
        }
        if await_instance(&pipe).is_err()
            && await_instance(&lock).is_err_and(|error| has_code(&error, ERROR_FILE_NOT_FOUND))
        {
            return Err(ErrorKind::ConnectionRefused.into());
        }
    }
}

fn open(name: &[u16]) -> io::Result<OwnedHandle> {
    // By default a server may act in its client's name.
    let flags = FILE_FLAG_OVERLAPPED | SECURITY_SQOS_PRESENT | SECURITY_ANONYMOUS;
    // SAFETY: a `PipeName` ends with a zero, the other pointers may be null, and nothing else owns the result.
    unsafe {
        owned(CreateFileW(name.as_ptr(), GENERIC_READ | GENERIC_WRITE, 0, null(), OPEN_EXISTING, flags, null_mut()))
    }
}

fn await_instance(name: &[u16]) -> io::Result<()> {
    const MILLISECONDS: u32 = 50;
    // SAFETY: a `PipeName` ends with a zero.
    check(unsafe { WaitNamedPipeW(name.as_ptr(), MILLISECONDS) })
}
