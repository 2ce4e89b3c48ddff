//! Reads one message a line, in bounded memory.

use std::io::{BufRead, BufReader, Read};

use super::MAX_MESSAGE;

pub(crate) struct Lines<R> {
    reader: BufReader<R>,
    /// The rest of a line that was too long is still to come.
    skipping: bool,
}

pub(crate) enum ReceivedLine {
    Whole(Vec<u8>),
    /// The last line, if it has no line end.
    Unfinished(Vec<u8>),
    /// Reported as soon as the limit is passed.
    TooLong,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Self { reader: BufReader::with_capacity(32 << 10, source), skipping: false }
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = ReceivedLine;

    /// A connection that fails has ended.
    fn next(&mut self) -> Option<ReceivedLine> {
        if std::mem::take(&mut self.skipping) {
            self.reader.skip_until(b'\n').ok()?;
        }
        let mut line = Vec::new();
        self.reader.by_ref().take(MAX_MESSAGE as u64 + 1).read_until(b'\n', &mut line).ok()?;
        if line.pop_if(|last| *last == b'\n').is_some() {
            return Some(ReceivedLine::Whole(line));
        }
        self.skipping = line.len() > MAX_MESSAGE;
        if self.skipping {
            Some(ReceivedLine::TooLong)
        } else {
            (!line.is_empty()).then_some(ReceivedLine::Unfinished(line))
        }
    }
}
