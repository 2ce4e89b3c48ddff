//! Files: their identity, locking them, keeping them private, and opening one whose kind is not known beforehand.

use std::fs::{File, Metadata, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::ptr::null_mut;
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_LOCK_VIOLATION, ERROR_PIPE_BUSY, GENERIC_WRITE};
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, CreateDirectoryW, FILE_FLAG_BACKUP_SEMANTICS, FILE_SHARE_DELETE, FILE_SHARE_READ,
    FILE_SHARE_WRITE, FILE_TYPE_PIPE, GetFileInformationByHandle, GetFileType, LOCKFILE_EXCLUSIVE_LOCK,
    LOCKFILE_FAIL_IMMEDIATELY, LockFileEx, ReOpenFile, UnlockFile,
};
use windows_sys::Win32::System::IO::OVERLAPPED;
use windows_sys::Win32::System::Pipes::PeekNamedPipe;

use super::calls::{check, has_code, owned};
use super::paths::wide_path;
use super::security::Private;

pub(super) const SHARE_ALL: u32 = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

/// A lock keeps others from the bytes that it covers, so ours covers one far beyond any file's end. This is the upper
/// half of its offset.
const LOCKED_BYTE: u32 = 1 << 30;

/// The size of a pipe's buffer, unless its maker chose another.
const PIPE_BUFFER: usize = 4096;

/// Tells a file from another one that later takes its name. Where the system cannot tell, all files are alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FileId([u32; 3]);

impl FileId {
    pub fn of_file(file: &File, _: &Metadata) -> Self {
        let mut found = BY_HANDLE_FILE_INFORMATION::default();
        // SAFETY: the handle is open, and the structure is the one that the call fills.
        unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut found) };
        Self([found.dwVolumeSerialNumber, found.nFileIndexHigh, found.nFileIndexLow])
    }

    pub fn of_path(path: &Path, metadata: &Metadata) -> Self {
        let opened = OpenOptions::new().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path);
        opened.map(|file| Self::of_file(&file, metadata)).unwrap_or_default()
    }
}

/// Opening never waits here. The system's word for a folder, "access is denied", is replaced by the reason.
pub(crate) fn open_without_waiting(options: OpenOptions, path: &Path) -> io::Result<File> {
    options.open(path).map_err(|error| if path.is_dir() { ErrorKind::IsADirectory.into() } else { error })
}

/// Whether `error`, from opening a path to write, only means that a pipe's server is busy with another client.
pub(crate) fn is_pipe_without_reader(_: &Path, error: &io::Error) -> bool {
    has_code(error, ERROR_PIPE_BUSY)
}

/// Whether a read would return at once.
pub(crate) fn is_readable_within(file: &File, patience: Duration) -> bool {
    let (handle, mut waiting) = (file.as_raw_handle(), 0);
    // SAFETY: the handle is open, and all that is null is optional.
    let is_empty_pipe = unsafe {
        GetFileType(handle) == FILE_TYPE_PIPE
            && PeekNamedPipe(handle, null_mut(), 0, null_mut(), &mut waiting, null_mut()) != 0
            && waiting == 0
    };
    if is_empty_pipe {
        std::thread::sleep(patience);
    }
    !is_empty_pipe
}

/// How many bytes to give a pipe or a device at once. The system does not tell whether one is full.
pub(crate) fn room_within(_: &File, _: Duration) -> usize {
    PIPE_BUFFER
}

/// Options for a file that is then [made private](make_private). As on Unix, they open a folder too.
pub(crate) fn private_options() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    options
}

pub(crate) fn create_private_folders(path: &Path) -> io::Result<()> {
    let (path, private) = (std::path::absolute(path)?, Private::new()?);
    let missing: Vec<_> = path.ancestors().take_while(|folder| !folder.is_dir()).collect();
    for folder in missing.into_iter().rev() {
        let name = wide_path(folder)?;
        // SAFETY: the name ends with a zero, and the descriptor outlives the call.
        let created = check(unsafe { CreateDirectoryW(name.as_ptr(), &private.attributes()) });
        // Another process may have been quicker.
        created.or_else(|error| if folder.is_dir() { Ok(()) } else { Err(error) })?;
    }
    Ok(())
}

/// Closes a new file to other users. A failure is ignored: some file systems have no access lists.
pub(crate) fn make_private(file: &File, metadata: &Metadata) {
    if metadata.len() == 0 {
        let _ = Private::new().and_then(|private| private.apply_to(file));
    }
}

/// Keeps out only those who ask for the lock too.
pub(crate) fn try_lock(file: &File) -> Result<(), TryLockError> {
    let mut place = OVERLAPPED::default();
    place.Anonymous.Anonymous.OffsetHigh = LOCKED_BYTE;
    let flags = LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY;
    // SAFETY: the handle is open and synchronous, so the call is done with `place` when it returns.
    check(unsafe { LockFileEx(file.as_raw_handle(), flags, 0, 1, 0, &mut place) }).map_err(|error| {
        if has_code(&error, ERROR_LOCK_VIOLATION) { TryLockError::WouldBlock } else { TryLockError::Error(error) }
    })
}

pub(crate) fn unlock(file: &File) {
    // SAFETY: the handle is open.
    unsafe { UnlockFile(file.as_raw_handle(), 0, LOCKED_BYTE, 1, 0) };
}

/// Also for a file that was opened to append, which gives no right to do this.
pub(crate) fn shorten(file: &File, length: u64) -> io::Result<()> {
    reopen(file, GENERIC_WRITE)?.set_len(length)
}

/// The same file, with other rights.
pub(super) fn reopen(file: &File, access: u32) -> io::Result<File> {
    // SAFETY: the handle is open, and the new one is ours.
    Ok(unsafe { owned(ReOpenFile(file.as_raw_handle(), access, SHARE_ALL, 0)) }?.into())
}

pub(crate) fn is_executable(path: &Path) -> bool {
    super::process::has_program_extension(path) && path.is_file()
}
