//! Input that has arrived and is not yet read. It stays bytes until someone takes a line or a numeral from it.

use std::mem;

use super::detect::{Layout, SIGNATURE_BYTES};
use super::stream::InputLine;

const LINE_FEED: u32 = b'\n' as u32;
const CARRIAGE_RETURN: u32 = b'\r' as u32;

/// Each way of taking gives `None` while it needs more bytes, and takes time in proportion to the bytes that are new.
#[derive(Default)]
pub(crate) struct Unread {
    bytes: Vec<u8>,
    /// How many of `bytes` have been taken.
    start: usize,
    /// Settled by the first read.
    layout: Option<Layout>,
    /// How many characters are known to be no line feed, and how many no carriage return.
    searched: [usize; 2],
    /// Until a line feed arrives, a carriage return ends a line; after that, a lone one is data.
    seen_line_feed: bool,
    after_carriage_return: bool,
    skipping_line: bool,
}

pub(crate) struct TakenLine<T> {
    pub content: T,
    /// Only the last line can lack its line end.
    pub has_end: bool,
}

impl Unread {
    pub fn len(&self) -> usize {
        self.bytes.len() - self.start
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn push(&mut self, bytes: &[u8]) {
        if self.start >= self.len() {
            self.bytes.drain(..mem::take(&mut self.start));
        }
        self.bytes.extend_from_slice(bytes);
        if self.after_carriage_return
            && let Some(first) = self.character(0)
        {
            self.after_carriage_return = false;
            if first == LINE_FEED {
                self.seen_line_feed = true;
                self.skip(1);
            }
        }
    }

    /// Unlike [`take`](Self::take), it leaves the encoding open, since the bytes may all be put back.
    pub fn lend_all(&mut self) -> Vec<u8> {
        self.searched = [0, 0];
        mem::take(&mut self.bytes).split_off(mem::take(&mut self.start))
    }

    /// Returns bytes that were lent and not used.
    pub fn put_back(&mut self, bytes: &[u8]) {
        self.bytes.splice(..mem::take(&mut self.start), bytes.iter().copied());
        self.searched = [0, 0];
    }

    /// At most `count` bytes, as they came.
    pub fn take(&mut self, count: usize) -> Vec<u8> {
        let count = count.min(self.len());
        let taken = self.bytes[self.start..][..count].to_vec();
        self.start += count;
        if count > 0 {
            self.settle_as_bytes();
        }
        self.searched = [0, 0];
        taken
    }

    /// The bytes before the next line feed. `Some(None)` at the end of the input.
    pub fn take_raw_line(&mut self, is_all: bool) -> Option<Option<TakenLine<Vec<u8>>>> {
        let end = self.find(LINE_FEED);
        self.cut_line(end, is_all)
    }

    /// The next line, in whatever encoding and with whatever line ends the input has. `Some(None)` at its end.
    pub fn take_line(&mut self, is_all: bool, limit: usize) -> Option<Option<TakenLine<InputLine>>> {
        let layout = self.settle_layout(is_all)?;
        loop {
            let line_feed = self.find(LINE_FEED);
            self.seen_line_feed |= line_feed.is_some();
            let end = if self.seen_line_feed { line_feed } else { self.find(CARRIAGE_RETURN) };
            let Some(line) = self.cut_line(end, is_all) else {
                // The extra character may be the first half of a CRLF.
                if self.len() / layout.width() <= limit.saturating_add(1) {
                    return None;
                }
                self.skip(self.len() / layout.width());
                let is_new = !mem::replace(&mut self.skipping_line, true);
                return is_new.then_some(Some(TakenLine { content: InputLine::TooLong, has_end: true }));
            };
            self.after_carriage_return = !self.seen_line_feed && self.character(0).is_none();
            if !mem::take(&mut self.skipping_line) {
                return Some(line.map(|TakenLine { content, has_end }| {
                    let content = InputLine::decode(layout.to_utf8(content), limit);
                    TakenLine { content, has_end }
                }));
            }
        }
    }

    /// Looks at the start of the input, once there is enough of it, and drops a byte-order mark.
    pub(super) fn settle_layout(&mut self, is_all: bool) -> Option<Layout> {
        if self.layout.is_none() {
            let start = &self.bytes[self.start..];
            // Whoever sent a whole line may be waiting for the answer before sending more.
            if start.len() < SIGNATURE_BYTES && !is_all && !start.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
                return None;
            }
            let (layout, rest) = Layout::detect(start);
            self.start = self.bytes.len() - rest.len();
            (self.layout, self.searched) = (Some(layout), [0, 0]);
        }
        self.layout
    }

    /// Says that the input is not to be decoded, whatever the next bytes look like, unless that is settled.
    pub fn settle_as_bytes(&mut self) {
        self.layout.get_or_insert(Layout::Bytes);
    }

    /// A byte or, in a wide encoding, a code unit.
    pub(crate) fn character(&self, position: usize) -> Option<u32> {
        self.layout.unwrap_or(Layout::Bytes).unit(&self.bytes[self.start..], position)
    }

    pub(crate) fn skip(&mut self, characters: usize) {
        self.start += characters * self.width();
        self.searched = self.searched.map(|searched| searched.saturating_sub(characters));
    }

    fn width(&self) -> usize {
        self.layout.map_or(1, Layout::width)
    }

    fn find(&mut self, line_end: u32) -> Option<usize> {
        let (which, length) = (usize::from(line_end == CARRIAGE_RETURN), self.len() / self.width());
        let from = self.searched[which];
        let found = match self.width() {
            1 => self.bytes[self.start + from..].iter().position(|&byte| u32::from(byte) == line_end),
            _ => (from..length).position(|at| self.character(at) == Some(line_end)),
        };
        self.searched[which] = found.map_or(length, |at| from + at);
        found.map(|at| from + at)
    }

    fn cut_line(&mut self, end: Option<usize>, is_all: bool) -> Option<Option<TakenLine<Vec<u8>>>> {
        let Some(end) = end else {
            return is_all
                .then(|| (!self.is_empty()).then(|| TakenLine { content: self.take(usize::MAX), has_end: false }));
        };
        let content = self.bytes[self.start..][..end * self.width()].to_vec();
        self.skip(end + 1);
        Some(Some(TakenLine { content, has_end: true }))
    }
}
