//! Appends to and replaces a file that several processes share.
//!
//! The lock is on the file itself, so it needs no second file and dies with its process. A replacement is a rename,
//! which leaves whoever waited for the lock holding the old file: they notice, and start again.

use std::ffi::OsString;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use crate::os::draft;
use crate::os::file::{FileId, create_private_folders, make_private, private_options, shorten, try_lock, unlock};

/// How long to wait for a lock before taking its holder to be stopped.
pub(crate) const PATIENCE: Duration = Duration::from_secs(2);

const RETRY_INTERVAL: Duration = Duration::from_millis(1);

/// Opens a file for reading. A device or a pipe gives `None`: reading one may never end.
pub(crate) fn open_regular(path: &Path) -> io::Result<Option<File>> {
    let file = private_options().read(true).open(path)?;
    match file.metadata()? {
        metadata if metadata.is_dir() => Err(ErrorKind::IsADirectory.into()),
        metadata => Ok(metadata.is_file().then_some(file)),
    }
}

/// Reads a whole file. A device or a pipe counts as empty.
pub(crate) fn read_regular(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if let Some(mut file) = open_regular(path)? {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// What tells, without a read, that a file has not changed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    pub id: FileId,
    pub length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(path)?;
        Ok(Self::new(FileId::of_path(path, &metadata), &metadata))
    }

    fn new(id: FileId, metadata: &Metadata) -> Self {
        Self { id, length: metadata.len(), modified: metadata.modified().ok() }
    }
}

/// An open file, locked until this is dropped unless another process would not let go of it.
pub(crate) struct LockedFile {
    file: File,
    path: PathBuf,
    id: FileId,
    /// As the file was when the lock was taken. A device or a pipe has none.
    found: Option<Stamp>,
    exclusive: bool,
}

impl LockedFile {
    /// Opens the file, creating it and its folders for the user alone, and waits up to `patience` for the lock.
    pub(crate) fn open(path: &Path, patience: Duration) -> io::Result<Self> {
        let deadline = Instant::now() + patience;
        loop {
            let file = open_or_create(path)?;
            let metadata = file.metadata()?;
            let regular = metadata.is_file();
            if regular {
                make_private(&file, &metadata);
            }
            let exclusive = !regular || lock_before(&file, deadline);
            let id = FileId::of_file(&file, &metadata);
            let mut opened = Self { file, path: path.to_owned(), id, found: None, exclusive };
            opened.found = regular.then(|| opened.stamp_if_still_named()).flatten();
            if !regular || opened.found.is_some() {
                return Ok(opened);
            }
            if Instant::now() > deadline + PATIENCE {
                return Err(io::Error::new(ErrorKind::TimedOut, "another process keeps replacing it"));
            }
        }
    }

    /// Whether the lock is held. Without it, the file can still be appended to.
    pub(crate) fn is_exclusive(&self) -> bool {
        self.exclusive
    }

    pub(crate) fn found(&self) -> Option<Stamp> {
        self.found
    }

    /// Up to `limit` bytes from the start of the file.
    pub(crate) fn read_start(&mut self, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if self.found.is_some() {
            self.file.rewind()?;
            (&self.file).take(limit).read_to_end(&mut bytes)?;
        }
        Ok(bytes)
    }

    /// Appends whole lines in one write, first ending a last line that was cut short.
    pub(crate) fn append_lines(&mut self, lines: &[u8]) -> io::Result<()> {
        if self.found.is_none() {
            return self.file.write_all(lines);
        }
        let length = self.file.metadata()?.len();
        let mut last = [b'\n'];
        if length > 0 {
            self.file.seek(SeekFrom::Start(length - 1))?;
            self.file.read_exact(&mut last)?;
        }
        let separator: &[u8] = if last == [b'\n'] { b"" } else { b"\n" };
        self.append_at(length, &[separator, lines].concat())
    }

    /// Appends to a file that is known to end with a whole line, at `length`. Gives its new stamp.
    pub(crate) fn append_after_line(&mut self, length: u64, lines: &[u8]) -> io::Result<Option<Stamp>> {
        self.append_at(length, lines)?;
        Ok(self.file.metadata().ok().map(|metadata| Stamp::new(self.id, &metadata)))
    }

    fn append_at(&mut self, length: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes).inspect_err(|_| {
            // Half a command is worse than none.
            if self.exclusive {
                let _ = shorten(&self.file, length);
            }
        })
    }

    /// Atomically replaces the content with what `edit` makes of it. A symlink stays one, and a device is written to.
    pub(crate) fn rewrite(mut self, edit: impl FnOnce(Vec<u8>) -> io::Result<Vec<u8>>) -> io::Result<()> {
        if !self.exclusive {
            return Err(io::Error::new(ErrorKind::TimedOut, "another process keeps it locked"));
        }
        let old = self.read_start(u64::MAX)?;
        let old_length = old.len() as u64;
        let new = edit(old)?;
        if self.found.is_none() {
            return self.file.write_all(&new);
        }
        let target = fs::canonicalize(&self.path)?;
        let draft = draft_path(&target);
        let replace = || {
            let mut file = draft::create_named(&draft, true)?;
            draft::inherit_access(&file, &target, &self.file.metadata()?, true);
            file.write_all(&new)?;
            file.sync_data()?;
            // While this process was stopped, another may have given up on the lock and appended.
            if self.file.metadata()?.len() != old_length || self.stamp_if_still_named().is_none() {
                return Err(io::Error::new(ErrorKind::Interrupted, "another process changed it meanwhile"));
            }
            draft::replace_locked(&draft, &target)
        };
        let _ = fs::remove_file(&draft);
        replace().inspect_err(|_| drop(fs::remove_file(&draft)))
    }

    fn stamp_if_still_named(&self) -> Option<Stamp> {
        Stamp::of(&self.path).ok().filter(|named| named.id == self.id)
    }
}

impl Drop for LockedFile {
    /// Closing is not enough while a child that another thread just forked shares the descriptor.
    fn drop(&mut self) {
        unlock(&self.file);
    }
}

fn open_or_create(path: &Path) -> io::Result<File> {
    let open = || private_options().read(true).append(true).create(true).open(path);
    match (open(), path.parent()) {
        (Err(error), Some(folder)) if error.kind() == ErrorKind::NotFound => {
            create_private_folders(folder)?;
            open()
        }
        (result, _) => result,
    }
}

fn lock_before(file: &File, deadline: Instant) -> bool {
    loop {
        match try_lock(file) {
            // A file system with no locks has no holder to wait for.
            Ok(()) | Err(TryLockError::Error(_)) => return true,
            Err(TryLockError::WouldBlock) if Instant::now() >= deadline => return false,
            Err(TryLockError::WouldBlock) => thread::sleep(RETRY_INTERVAL),
        }
    }
}

/// The lock makes one fixed name safe, and a fixed name means that killed processes leave no pile of drafts.
fn draft_path(target: &Path) -> PathBuf {
    let mut name = OsString::from(".");
    name.push(target.file_name().unwrap_or_default());
    name.push(".moonshell-draft");
    target.with_file_name(name)
}
