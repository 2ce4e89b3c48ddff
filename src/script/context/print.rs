//! Printing, paging and logging for a command.

use super::state::{Context, Output};
use crate::data::Data;
use crate::link::{Query, Stream};
use crate::session::{Chunk, LogLevel};
use crate::text::{self, Text};

impl Context {
    /// Writes a command's result.
    pub fn write(&self, chunk: Chunk) -> Result<(), String> {
        self.write_waiting_rows()?;
        self.write_now(chunk)
    }

    /// Writes printed text, which must stay out of the way of a result in JSON.
    pub fn print(&self, chunk: Chunk) -> Result<(), String> {
        match self.output {
            Output::Session | Output::File(_) if self.json => self.write_to(Stream::Stderr, chunk),
            _ => self.write(chunk),
        }
    }

    pub(in crate::script) fn can_page(&self) -> bool {
        let session = self.session();
        self.activity.foreground && session.has_terminal() && session.facts().rows > 0 && self.prints_to_screen()
    }

    pub(in crate::script) fn fills_screen(&self, text: &Text) -> bool {
        let (rows, columns) = (usize::from(self.session().facts().rows), self.width().max(1));
        let heights = text.plain().lines().map(|line| text::width(line).div_ceil(columns).max(1));
        heights.take(rows).sum::<usize>() >= rows
    }

    /// Prints `text`, or if it is longer than the screen shows it in the pager. The caller guards it against a cancel.
    pub async fn page(&self, text: Text) -> Result<(), String> {
        if self.can_page() && self.fills_screen(&text) {
            self.session().query(Query::Page { text, feed: None }).await;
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

    /// A string is written as `print` would write it.
    pub(in crate::script) fn show_alone(&self, item: Data) -> Result<(), String> {
        match item {
            _ if self.json => self.write_json_line(&item),
            Data::Bytes(bytes) => self.write(Chunk::Bytes(&[&bytes[..], b"\n"].concat())),
            Data::Text(text) => self.write(Chunk::Styled(&(text + crate::text::Text::from("\n")))),
            other => {
                self.write(Chunk::Escaped(&Data::List(vec![other]).show(&[], self.width(), &self.session().theme())))
            }
        }
    }
}
