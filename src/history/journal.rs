//! The shell's own history file. It is appended to and trimmed from its own content, never written from memory.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use super::Settings;
use super::follower::{Follower, OpenLine};
use super::format::{Record, encode, entry_lines};
use crate::store::{LockedFile, PATIENCE, failed_to};
use crate::text::{is_utf16, without_utf16};

pub(super) struct Journal {
    path: PathBuf,
    settings: Settings,
    follower: Follower,
    /// Entries that wait for the exit, or for a failing disk to recover.
    unsaved: VecDeque<Record>,
    /// Other processes' entries, met while saving.
    arrived: Vec<Record>,
    /// Zero while a stopped process holds the lock, so that only one line waits for it.
    patience: Duration,
    can_trim: bool,
}

impl Journal {
    pub(super) fn new(settings: &Settings) -> Option<Self> {
        let path = settings.file.as_ref()?;
        Some(Self {
            path: path::absolute(path).unwrap_or_else(|_| path.clone()),
            settings: settings.clone(),
            follower: Follower::default(),
            unsaved: VecDeque::new(),
            arrived: Vec::new(),
            patience: PATIENCE,
            can_trim: true,
        })
    }

    /// Takes new settings for the same file.
    pub(super) fn configure(&mut self, settings: &Settings) {
        self.settings = settings.clone();
    }

    pub(super) fn is_at(&self, path: &Path) -> bool {
        let resolved = |path: &Path| path.canonicalize().or_else(|_| path::absolute(path)).ok();
        resolved(path) == resolved(&self.path)
    }

    pub(super) fn read_new(&mut self) -> io::Result<Vec<Record>> {
        let records = self.follower.read_new(&self.path, self.settings.size, OpenLine::Leave);
        records.map_err(|error| failed_to("read history from", &self.path, error))
    }

    pub(super) fn queue(&mut self, record: Record) {
        self.unsaved.push_back(record);
        if self.unsaved.len() > self.settings.file_size {
            self.unsaved.pop_front();
        }
    }

    /// Appends the queued entries. Also gives those that other processes put before them, even if it then failed.
    pub(super) fn flush(&mut self) -> (Vec<Record>, io::Result<()>) {
        let result = self.append_unsaved().map_err(|error| failed_to("save history in", &self.path, error));
        (std::mem::take(&mut self.arrived), result)
    }

    pub(super) fn purge(&mut self) -> io::Result<()> {
        if self.path.exists() {
            LockedFile::open(&self.path, PATIENCE)
                .and_then(|file| file.rewrite(|_| Ok(Vec::new())))
                .map_err(|error| failed_to("clear history in", &self.path, error))?;
        }
        self.unsaved.clear();
        self.follower = Follower::default();
        Ok(())
    }

    fn append_unsaved(&mut self) -> io::Result<()> {
        if self.unsaved.is_empty() {
            return Ok(());
        }
        let mut file = LockedFile::open(&self.path, self.patience)?;
        self.patience = if file.is_exclusive() { PATIENCE } else { Duration::ZERO };
        let lines = encode(&self.unsaved, self.settings.timestamps);
        // As a rule nobody else has written since the last line, and then nothing needs to be read.
        let stamp = if let Some(found) = file.found().filter(|found| self.follower.has_read(*found)) {
            file.append_after_line(found.length, &lines)?
        } else {
            file = in_utf8(file, &self.path, self.patience)?;
            self.arrived = self.follower.read_new(&self.path, self.settings.size, OpenLine::Take)?;
            file.append_lines(&lines)?;
            None
        };
        self.unsaved.clear();
        // The entries just written are in memory already.
        if !stamp.is_some_and(|stamp| self.follower.step_over(&lines, stamp)) {
            self.follower.read_new(&self.path, 0, OpenLine::Take)?;
        }
        if self.can_trim && file.is_exclusive() { self.trim(file) } else { Ok(()) }
    }

    fn trim(&mut self, file: LockedFile) -> io::Result<()> {
        let keep = self.settings.file_size;
        if self.follower.entries_in_file() <= keep.saturating_add(keep / 4) {
            return Ok(());
        }
        let newest = |content: Vec<u8>| {
            let lines: Vec<_> = entry_lines(&content).rev().take(keep).collect();
            Ok(lines.into_iter().rev().flat_map(|line| [line, b"\n"]).collect::<Vec<_>>().concat())
        };
        match file.rewrite(newest) {
            Err(error) if error.kind() != ErrorKind::Interrupted => {
                // Trying again would read the whole file for every line typed.
                self.can_trim = false;
                Err(io::Error::new(error.kind(), format!("it cannot be trimmed: {error}")))
            }
            _ => Ok(()),
        }
    }
}

impl Drop for Journal {
    /// A host that drops its shell has not asked to lose entries. Nobody is left to hear of a failure.
    fn drop(&mut self) {
        let _ = self.append_unsaved();
    }
}

/// Converts a history file to UTF-8 if an editor saved it as UTF-16, and then locks the new one.
pub(super) fn in_utf8(mut file: LockedFile, path: &Path, patience: Duration) -> io::Result<LockedFile> {
    if !is_utf16(&file.read_start(4)?) {
        return Ok(file);
    }
    file.rewrite(|content| Ok(without_utf16(content)))?;
    LockedFile::open(path, patience)
}
