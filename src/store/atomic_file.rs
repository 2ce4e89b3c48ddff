//! Replaces a file so that it always has either its old content or all of the new.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use tempfile::TempPath;

use crate::os::draft;
use crate::os::file::{is_pipe_without_reader, open_without_waiting, room_within};
use crate::os::paths::names_a_stream;

/// More links in a row than this are taken for a loop.
const MAX_LINKS: usize = 40;

/// The bytes that are written between two looks for a cancel.
const STEP: usize = 1 << 20;

/// How long a pipe is waited for between two looks for a cancel.
const PATIENCE: Duration = Duration::from_millis(25);

/// New content for a file, which [`commit`](Self::commit) puts in its place. Dropped before that, it changes nothing.
pub(crate) struct AtomicFile {
    file: File,
    target: PathBuf,
    draft: Draft,
}

enum Draft {
    /// It has no name yet, so not even a killed process leaves it behind.
    Unnamed,
    Named(TempPath),
    /// A device or a pipe cannot be replaced, and is written to.
    None,
}

impl AtomicFile {
    /// Makes the missing folders, follows links and keeps the mode. A `private` file is its owner's alone from the start.
    pub(crate) fn create(path: &Path, private: bool) -> io::Result<Self> {
        let target = follow_links(path)?;
        let old = existing(path)?;
        if let Some(old) = &old {
            if !old.is_file() || draft::is_made_by_the_system(&target) {
                // Behind a stream may be a file that others have written to, as in `>> log`.
                let appends = old.is_file() && names_a_stream(path);
                let options = OpenOptions::new().write(true).append(appends).truncate(!appends).clone();
                let file = open_without_waiting(options, path)?;
                return Ok(Self { file, target, draft: Draft::None });
            }
            // A rename asks only the folder's permission, and would replace a file that is read-only.
            let refusal = OpenOptions::new().write(true).open(path).err();
            if let Some(refusal) = refusal.filter(|error| error.kind() == ErrorKind::PermissionDenied) {
                return Err(refusal);
            }
        }
        let folder = folder_of(&target);
        fs::create_dir_all(folder)?;
        let starts_private = private || old.is_some();
        let (file, draft) = match draft::create_unnamed(folder, starts_private) {
            Some(file) => (file, Draft::Unnamed),
            None => {
                let (file, name) = with_draft_name(folder, |name| draft::create_named(name, starts_private))?;
                (file, Draft::Named(name))
            }
        };
        if let Some(old) = old {
            draft::inherit_access(&file, &target, &old, private);
        }
        Ok(Self { file, target, draft })
    }

    /// Like [`create`](Self::create), but waits for a named pipe to get a reader, until `go_on` fails.
    pub(crate) fn create_while(path: &Path, private: bool, go_on: impl Fn() -> io::Result<()>) -> io::Result<Self> {
        loop {
            go_on()?;
            match Self::create(path, private) {
                Err(error) if is_pipe_without_reader(path, &error) => thread::sleep(PATIENCE),
                created => return created,
            }
        }
    }

    /// Writes all of `content`, until `go_on` fails. That is asked often, even while a pipe or a device is full.
    pub(crate) fn write_while(&mut self, mut content: &[u8], go_on: impl Fn() -> io::Result<()>) -> io::Result<()> {
        while !content.is_empty() {
            go_on()?;
            let room = if matches!(self.draft, Draft::None) { room_within(&self.file, PATIENCE) } else { STEP };
            let (now, later) = content.split_at(room.min(content.len()));
            self.file.write_all(now)?;
            content = later;
        }
        Ok(())
    }

    /// Has the file be a program from the moment that it is in place.
    pub(crate) fn allow_running(&self) -> io::Result<()> {
        if matches!(self.draft, Draft::None) { Ok(()) } else { crate::os::executable::allow_running(&self.file) }
    }

    /// Waits until the content is on the disk. `commit` does so too, but after this it is quick.
    pub(crate) fn sync(&self) -> io::Result<()> {
        if matches!(self.draft, Draft::None) { Ok(()) } else { self.file.sync_data() }
    }

    pub(crate) fn commit(self) -> io::Result<()> {
        self.sync()?;
        let mut name = match self.draft {
            Draft::None => return Ok(()),
            Draft::Named(name) => name,
            Draft::Unnamed => with_draft_name(folder_of(&self.target), |name| draft::give_name(&self.file, name))?.1,
        };
        draft::replace(&name, &self.target).map(|()| name.disable_cleanup(true))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn existing(path: &Path) -> io::Result<Option<Metadata>> {
    let names_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match path.metadata() {
        Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Ok(found) => Ok(Some(found)),
        Err(_) if names_a_folder => Err(ErrorKind::IsADirectory.into()),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Unlike `canonicalize`, this also follows a link whose target is yet to be made.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        match path.read_link() {
            Ok(target) if !draft::is_made_by_the_system(&path) => path = folder_of(&path).join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Has `make` create something under an unused hidden name, which is removed when it is dropped.
fn with_draft_name<T>(folder: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    Ok(tempfile::Builder::new().prefix(".moonshell-draft-").make_in(folder, make)?.into_parts())
}
