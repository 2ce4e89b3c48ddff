//! Where a command's output goes: its session, a host's capture, the next command of a pipeline, or a file.

use std::cell::{Cell, RefCell};
use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::rc::Rc;

use super::pipe::Pipe;
use super::state::Context;
use crate::data::MAX_HELD;
use crate::link::{Query, Stream};
use crate::os;
use crate::session::{Chunk, HeldLines, LogLevel};
use crate::task::LocalFuture;
use crate::text::{self, ColorDepth, Text};

#[derive(Clone)]
pub(crate) enum Output {
    Session,
    Pipe(Rc<Pipe>),
    File(Rc<FileSink>),
}

/// Collects both streams of one run, for a host.
#[derive(Default)]
pub(crate) struct Capture {
    /// Standard output, standard error, and both in the order they were written.
    texts: RefCell<[Text; 3]>,
    taken: Cell<bool>,
}

impl Capture {
    /// Whatever the run's jobs and timers write after this goes to the session.
    pub fn take(&self) -> [Text; 3] {
        self.taken.set(true);
        self.texts.take()
    }

    fn write(&self, stream: Stream, chunk: Chunk) -> Result<(), String> {
        let (mut texts, text) = (self.texts.borrow_mut(), chunk.to_text());
        let own = &mut texts[usize::from(stream == Stream::Stderr)];
        if own.plain().len() + text.plain().len() > MAX_HELD {
            return Err("the captured output is larger than the limit of 256 MiB".into());
        }
        own.append(&text);
        texts[2].append(&text);
        Ok(())
    }
}

/// The file of a redirection. It is emptied only once there is output or the command has run, so a typo destroys nothing.
pub(crate) struct FileSink {
    name: String,
    append: bool,
    file: RefCell<Option<BufWriter<File>>>,
    /// It did not exist before.
    is_new: Cell<bool>,
    /// What it held before is still there.
    is_untouched: Cell<bool>,
    held_lines: HeldLines,
}

impl FileSink {
    pub fn new(name: &str, append: bool) -> Self {
        let (file, is_new, held_lines) = Default::default();
        Self { name: name.to_owned(), append, file, is_new, is_untouched: Cell::new(true), held_lines }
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

    fn write(&self, bytes: &[u8]) -> Result<(), String> {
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

    fn flush(&self) -> Result<(), String> {
        self.file.borrow_mut().iter_mut().try_for_each(Write::flush).map_err(|error| self.cannot(&error))
    }

    fn cannot(&self, error: &io::Error) -> String {
        format!("cannot write {}: {error}", self.name)
    }
}

impl Context {
    fn capture(&self) -> Option<&Capture> {
        self.shared.capture.as_deref().filter(|capture| !capture.taken.get())
    }

    /// Whether what is printed lands on a terminal's screen.
    pub fn prints_to_screen(&self) -> bool {
        matches!(self.output, Output::Session)
            && !self.json
            && self.capture().is_none()
            && self.session().facts().screen
    }

    /// The width to lay output out for, or 0 for no limit.
    pub fn width(&self) -> usize {
        let facts = self.session().facts();
        if facts.screen && matches!(self.output, Output::Session) { facts.columns.into() } else { 0 }
    }

    /// Writes to one of the session's streams, whatever the command's output is connected to.
    pub fn write_to(&self, stream: Stream, chunk: Chunk) -> Result<(), String> {
        match self.capture() {
            Some(capture) => return capture.write(stream, chunk),
            None => self.session().write(stream, chunk),
        }
        Ok(())
    }

    pub(super) fn held_lines(&self) -> &HeldLines {
        match &self.output {
            Output::File(file) => &file.held_lines,
            _ => &self.session().held_lines,
        }
    }

    /// Writes a command's result.
    pub fn write(&self, chunk: Chunk) -> Result<(), String> {
        self.write_waiting_rows()?;
        self.write_now(chunk)
    }

    pub(super) fn write_now(&self, chunk: Chunk) -> Result<(), String> {
        match &self.output {
            Output::Session => self.write_to(Stream::Stdout, chunk),
            Output::Pipe(pipe) => pipe.write(&chunk.render(ColorDepth::None)),
            Output::File(file) => file.write(&chunk.render(ColorDepth::None)),
        }
    }

    /// Writes printed text, which must stay out of the way of a result in JSON.
    pub fn print(&self, chunk: Chunk) -> Result<(), String> {
        match self.output {
            Output::Session | Output::File(_) if self.json => self.write_to(Stream::Stderr, chunk),
            _ => self.write(chunk),
        }
    }

    /// Prints `text`, or if it is longer than the screen shows it in the pager. The caller guards it against a cancel.
    pub async fn page(&self, text: Text) -> Result<(), String> {
        let (session, columns) = (self.session(), self.width().max(1));
        let rows = usize::from(session.facts().rows);
        let heights = text.plain().lines().map(|line| text::width(line).div_ceil(columns).max(1));
        let can_page = self.shared.foreground && session.facts().keyboard && self.prints_to_screen() && rows > 0;
        if can_page && heights.take(rows).sum::<usize>() >= rows {
            session.query(Query::Page { text }).await;
        } else {
            self.print(Chunk::Styled(&text))?;
            if let Some(room) = self.backed_up() {
                room.await;
            }
        }
        Ok(())
    }

    pub fn log(&self, level: LogLevel, message: Text) {
        let scrubbed = self.scrub(message.plain().to_owned());
        let message = if scrubbed == message.plain() { message } else { scrubbed.into() };
        let session = self.session();
        match self.capture() {
            Some(_) if level < session.log_level.get() => {}
            Some(capture) => _ = capture.write(Stream::Stderr, Chunk::Styled(&level.line(&message, &session.theme()))),
            None => session.log(level, &message),
        }
    }

    /// What to wait for before writing more, if a reader is behind.
    pub fn backed_up(&self) -> Option<LocalFuture<'static, ()>> {
        if let Output::Pipe(pipe) = &self.output
            && pipe.is_full()
        {
            let pipe = pipe.clone();
            return Some(Box::pin(async move { pipe.room().await }));
        }
        let outbox = self.session().backed_up().filter(|_| self.capture().is_none())?;
        Some(Box::pin(async move { outbox.room().await }))
    }

    /// Before a wait, so that the file of a long-running command can be followed. A failure comes up again at its end.
    pub(in crate::script) fn flush_file(&self) {
        if let Output::File(file) = &self.output {
            _ = file.flush();
        }
    }

    /// Waits until there is room to write, or the command is cancelled.
    pub async fn room(&self) {
        if let Some(room) = self.backed_up() {
            _ = self.cancel.guard(room).await;
        }
    }
}
