//! The file of a redirection.

use std::cell::{Cell, RefCell};
use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Write};

use crate::os;
use crate::session::HeldLines;

/// It is emptied only once there is output or the command has run, so a typo destroys nothing.
pub(crate) struct FileSink {
    name: String,
    append: bool,
    file: RefCell<Option<BufWriter<File>>>,
    /// It did not exist before.
    is_new: Cell<bool>,
    /// What it held before is still there.
    is_untouched: Cell<bool>,
    /// The command has started a program.
    pub has_program: Cell<bool>,
    pub(super) held_lines: HeldLines,
}

impl FileSink {
    pub fn new(name: &str, append: bool) -> Self {
        let (file, is_new, has_program, held_lines) = Default::default();
        Self { name: name.to_owned(), append, file, is_new, is_untouched: Cell::new(true), has_program, held_lines }
    }

    /// Finds out whether the file can be written, before the command does its work.
    pub fn open(&self) -> Result<(), String> {
        let mut file = self.file.borrow_mut();
        if file.is_none() {
            let (mut options, path) = (OpenOptions::new(), os::bytes::path(&self.name));
            options.create(true).write(true).append(self.append);
            let is_new = path.symlink_metadata().is_err();
            let opened = os::file::open_without_waiting(options, &path);
            *file = Some(BufWriter::new(opened.map_err(|error| self.cannot(&error))?));
            self.is_new.set(is_new);
        }
        Ok(())
    }

    pub(super) fn write(&self, bytes: &[u8]) -> Result<(), String> {
        self.open()?;
        let mut file = self.file.borrow_mut();
        let Some(file) = file.as_mut() else { return Ok(()) };
        if self.is_untouched.take() && !self.append && file.get_ref().metadata().is_ok_and(|found| found.is_file()) {
            file.get_ref().set_len(0).map_err(|error| self.cannot(&error))?;
        }
        file.write_all(bytes).map_err(|error| self.cannot(&error))
    }

    /// A command that ran and printed nothing leaves an empty file. One that never began leaves things as they were.
    pub fn finish(&self, has_run: bool) -> Result<(), String> {
        if has_run && self.file.borrow().is_some() {
            self.write(b"")?;
        } else if self.is_new.get() && self.is_untouched.get() {
            _ = std::fs::remove_file(os::bytes::path(&self.name));
        }
        self.flush()
    }

    pub(super) fn flush(&self) -> Result<(), String> {
        self.file.borrow_mut().iter_mut().try_for_each(Write::flush).map_err(|error| self.cannot(&error))
    }

    fn cannot(&self, error: &io::Error) -> String {
        format!("cannot write {}: {error}", self.name)
    }
}
