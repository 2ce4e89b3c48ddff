//! Where a command's output goes: its session, a host's capture, the next command of a pipeline, or a file.

use super::capture::Capture;
use super::state::{Context, Output};
use crate::link::Stream;
use crate::session::{Chunk, HeldLines, TaskFailure};
use crate::task::LocalFuture;
use crate::text::ColorDepth;

impl Context {
    pub(super) fn capture(&self) -> Option<&Capture> {
        self.activity.capture.as_deref().filter(|capture| !capture.taken.get())
    }

    /// The failure counts against the run that captures the task's output, or else against its session.
    pub(in crate::script) fn note_failed_task(&self, status: i32) -> TaskFailure {
        let failed_task = self.capture().map_or(&self.session().failed_task, |capture| &capture.failed_task);
        failed_task.note(status)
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

    pub(super) fn write_now(&self, chunk: Chunk) -> Result<(), String> {
        match &self.output {
            Output::Session => self.write_to(Stream::Stdout, chunk),
            Output::Pipe(pipe) => pipe.write(&chunk.render(ColorDepth::None)),
            Output::File(file) => file.write(&chunk.render(ColorDepth::None)),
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
        if let Some(capture) = self.capture() {
            return capture.backed_up();
        }
        let outbox = self.session().backed_up()?;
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
