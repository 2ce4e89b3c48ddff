//! Copying entries to and from other files, and clearing them.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::History;
use super::entries::Origin;
use super::format::{Record, encode, entry_lines};
use super::journal::in_utf8;
use crate::os::paths::names_a_stream;
use crate::store::{LockedFile, PATIENCE, failed_to, read_regular};
use crate::text::without_utf16;

impl History {
    /// Adds the entries of a history file to those in memory, with their times and unfiltered.
    ///
    /// Reading the shell's own file adds only what is new in it.
    ///
    /// # Errors
    /// If the file cannot be read. The message names it.
    pub fn read(&self, path: &Path) -> io::Result<()> {
        let mut journal = self.journal();
        if let Some(own) = journal.as_mut().filter(|own| own.is_at(path)) {
            return own.read_new().map(|records| self.memory().entries.extend(records, Origin::Foreign));
        }
        let content = without_utf16(read_regular(path).map_err(|error| failed_to("read history from", path, error))?);
        let size = self.memory().settings.size;
        let records: Vec<_> = entry_lines(&content).rev().take(size).map(Record::parse).collect();
        self.memory().entries.extend(records.into_iter().rev(), Origin::Imported);
        Ok(())
    }

    /// Replaces a file, atomically, with the entries in memory, less those that may hold a secret.
    ///
    /// The shell's own file is never replaced, since other shells add to it too: it gains the entries that it lacks.
    ///
    /// # Errors
    /// If the file cannot be written. The message names it, and its old content stays.
    pub fn write(&self, path: &Path) -> io::Result<()> {
        self.export(path, |content| LockedFile::open(path, PATIENCE)?.rewrite(|_| Ok(content)))
    }

    /// Appends the entries in memory to a file, less those that may hold a secret.
    ///
    /// The shell's own file gains only the entries that it lacks.
    ///
    /// # Errors
    /// If the file cannot be written. The message names it.
    pub fn append(&self, path: &Path) -> io::Result<()> {
        self.export(path, |content| in_utf8(LockedFile::open(path, PATIENCE)?, path, PATIENCE)?.append_lines(&content))
    }

    /// Forgets every entry and empties the shell's own file. Numbering starts again from 1.
    ///
    /// # Errors
    /// If the file cannot be emptied. The message names it, and the entries stay.
    pub fn purge(&self) -> io::Result<()> {
        let mut journal = self.journal();
        if let Some(journal) = &mut *journal {
            journal.purge()?;
        }
        self.memory().entries.restart(0);
        Ok(())
    }

    fn export(&self, path: &Path, store: impl FnOnce(Vec<u8>) -> io::Result<()>) -> io::Result<()> {
        let mut journal = self.journal();
        let own = journal.as_mut().filter(|own| own.is_at(path));
        let mut memory = self.memory();
        if let Some(own) = own {
            for (record, origin) in memory.entries.origins_mut().filter(|(_, origin)| **origin == Origin::Imported) {
                own.queue(record.clone());
                *origin = Origin::Own;
            }
            drop(memory);
            return self.flush(&mut journal);
        }
        let public = memory.entries.held().iter().filter(|held| held.origin != Origin::Private);
        let content = encode(public.map(|held| &held.record), memory.settings.timestamps);
        drop((memory, journal));
        let stored = match names_a_stream(path) {
            true => File::options().append(true).open(path).and_then(|mut stream| stream.write_all(&content)),
            false => store(content),
        };
        stored.map_err(|error| failed_to("write history to", path, error))
    }
}
