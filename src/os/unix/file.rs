//! Files: their identity, keeping them private, and opening one whose kind is not known beforehand.

use std::fs::{DirBuilder, File, Metadata, OpenOptions, Permissions, TryLockError};
use std::io;
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};

use super::poll::{PollFlags, is_ready};

const WITHOUT_WAITING: i32 = libc::O_NONBLOCK | libc::O_NOCTTY;

/// Tells a file from another one that later takes its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileId {
    device: u64,
    inode: u64,
}

impl FileId {
    pub fn of(metadata: &Metadata) -> Self {
        Self { device: metadata.dev(), inode: metadata.ino() }
    }

    pub fn of_file(_: &File, metadata: &Metadata) -> Self {
        Self::of(metadata)
    }

    pub fn of_path(_: &Path, metadata: &Metadata) -> Self {
        Self::of(metadata)
    }
}

/// Fails, where a plain `open` would hang for ever, on a named pipe that nobody reads.
pub(crate) fn open_without_waiting(mut options: OpenOptions, path: &Path) -> io::Result<File> {
    let file = options.custom_flags(WITHOUT_WAITING).open(path)?;
    let _ = fcntl_getfl(&file).and_then(|flags| fcntl_setfl(&file, flags - OFlags::NONBLOCK));
    Ok(file)
}

/// Whether `error`, from opening `path` to write without waiting, only means that no reader has come yet.
pub(crate) fn is_pipe_without_reader(path: &Path, error: &io::Error) -> bool {
    error.raw_os_error() == Some(libc::ENXIO) && path.metadata().is_ok_and(|file| file.file_type().is_fifo())
}

/// Whether a read would return at once. On a named pipe, this also waits for the first writer.
pub(crate) fn is_readable_within(file: &File, patience: Duration) -> bool {
    is_ready(file, PollFlags::IN, Some(patience))
}

/// How many bytes a pipe or a device takes without waiting: none, if it is still full after `patience`.
pub(crate) fn room_within(file: &File, patience: Duration) -> usize {
    if is_ready(file, PollFlags::OUT, Some(patience)) { libc::PIPE_BUF } else { 0 }
}

/// Options that create a file for its owner alone, and never wait for the other end of a named pipe.
pub(crate) fn private_options() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.mode(0o600).custom_flags(WITHOUT_WAITING);
    options
}

pub(crate) fn create_private_folders(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Closes a file to other users. A failure is ignored: some file systems have no modes.
pub(crate) fn make_private(file: &File, metadata: &Metadata) {
    if metadata.mode() & 0o077 != 0 {
        let _ = file.set_permissions(Permissions::from_mode(0o600));
    }
}

/// Keeps out only those who ask for the lock too.
pub(crate) fn try_lock(file: &File) -> Result<(), TryLockError> {
    file.try_lock()
}

pub(crate) fn unlock(file: &File) {
    let _ = file.unlock();
}

pub(crate) fn shorten(file: &File, length: u64) -> io::Result<()> {
    file.set_len(length)
}

pub(crate) fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.mode() & 0o111 != 0)
}
