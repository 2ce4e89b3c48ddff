//! The socket's file: taking the place of a stale one, and removing it at the end.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileTypeExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::os::file::FileId;

/// In bytes. The address also holds a family, and a zero after the path.
const LONGEST_PATH: usize = size_of::<libc::sockaddr_un>() - 3;

/// Any program can lock a folder, so the wait for it has an end.
const LOCK_PATIENCE: Duration = Duration::from_secs(2);

/// Dropping it removes the file, unless another has taken its name.
pub(super) struct SocketFile {
    /// In full, since the working folder may change.
    path: PathBuf,
    id: FileId,
}

impl SocketFile {
    pub fn claim(given: &Path, bind: fn(&Path) -> io::Result<UnixListener>) -> io::Result<(Self, UnixListener)> {
        check_path(given)?;
        let path = std::path::absolute(given)?;
        // Two servers that start together would each take the other's new socket for a stale one.
        let _turn = path.parent().and_then(lock_folder);
        remove_if_stale(given)?;
        let listener = bind(given)?;
        Ok((Self { id: FileId::of(&fs::symlink_metadata(&path)?), path }, listener))
    }
}

impl Drop for SocketFile {
    fn drop(&mut self) {
        if fs::symlink_metadata(&self.path).is_ok_and(|found| FileId::of(&found) == self.id) {
            _ = fs::remove_file(&self.path);
        }
    }
}

/// Refuses a path that no socket can have.
pub(crate) fn check_path(path: &Path) -> io::Result<()> {
    let why = match path.as_os_str().as_bytes() {
        bytes if bytes.is_empty() || bytes.contains(&0) => "that is no file name".to_owned(),
        bytes if bytes.len() > LONGEST_PATH => format!("a socket's path has a limit of {LONGEST_PATH} bytes"),
        _ => return Ok(()),
    };
    Err(io::Error::new(ErrorKind::InvalidInput, why))
}

fn lock_folder(path: &Path) -> Option<File> {
    let (folder, began) = (File::open(path.join(".")).ok()?, Instant::now());
    while matches!(folder.try_lock(), Err(TryLockError::WouldBlock)) && began.elapsed() < LOCK_PATIENCE {
        std::thread::sleep(Duration::from_millis(2));
    }
    Some(folder)
}

fn remove_if_stale(path: &Path) -> io::Result<()> {
    let Ok(found) = fs::symlink_metadata(path) else { return Ok(()) };
    if !found.file_type().is_socket() {
        return Err(io::Error::new(ErrorKind::AlreadyExists, "a file that is not a socket has that name"));
    }
    let outcome = match UnixStream::connect(path) {
        Ok(_) => Err(io::Error::new(ErrorKind::AddrInUse, "a server is already listening there")),
        Err(error) if error.kind() == ErrorKind::ConnectionRefused => fs::remove_file(path),
        Err(error) => Err(error),
    };
    outcome.or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
