//! Decoding a stream into lines as it arrives, in bounded memory.

use std::mem;

use serde::{Deserialize, Serialize};

use super::detect::{SIGNATURE_BYTES, Transcoder, from_windows_1252};

/// One line of input, without its line end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum InputLine {
    Text(String),
    /// The line was not UTF-8, and was read as Windows-1252.
    Guessed(String),
    /// Reported as soon as the limit is passed. The rest of the line is skipped.
    TooLong,
}

impl InputLine {
    /// `line` has lost its line feed, but not a carriage return before it.
    pub(crate) fn decode(mut line: Vec<u8>, max_bytes: usize) -> InputLine {
        line.pop_if(|last| *last == b'\r');
        if line.len() > max_bytes {
            return InputLine::TooLong;
        }
        match String::from_utf8(line) {
            Ok(text) => InputLine::Text(text),
            Err(error) => InputLine::Guessed(from_windows_1252(error.as_bytes()).into_owned()),
        }
    }
}

pub(crate) struct LineDecoder {
    /// The first bytes, held until they tell the encoding.
    start: Vec<u8>,
    transcoder: Option<Transcoder>,
    splitter: Splitter,
}

impl LineDecoder {
    pub(crate) fn new(max_line_bytes: usize) -> LineDecoder {
        LineDecoder {
            start: Vec::new(),
            transcoder: None,
            splitter: Splitter { max_line_bytes, ..Splitter::default() },
        }
    }

    /// Adds every line that `bytes` complete to `out`.
    pub(crate) fn feed(&mut self, bytes: &[u8], out: &mut Vec<InputLine>) {
        if let Some(transcoder) = &mut self.transcoder {
            return self.splitter.split(&transcoder.convert(bytes, false), out);
        }
        self.start.extend_from_slice(bytes);
        // Whoever sent a whole line may be waiting for the answer before sending more.
        if self.start.len() >= SIGNATURE_BYTES || self.start.iter().any(is_line_end) {
            self.settle_encoding(out);
        }
    }

    /// Ends the input, adding a last line that has no line end.
    pub(crate) fn finish(&mut self, out: &mut Vec<InputLine>) {
        if self.transcoder.is_none() {
            self.settle_encoding(out);
        }
        if let Some(mut transcoder) = self.transcoder.take() {
            self.splitter.split(&transcoder.convert(&[], true), out);
        }
        if !self.splitter.partial.is_empty() {
            self.splitter.end_line(&[], out);
        }
    }

    fn settle_encoding(&mut self, out: &mut Vec<InputLine>) {
        let start = mem::take(&mut self.start);
        let (transcoder, rest) = Transcoder::detect(&start);
        self.transcoder = Some(transcoder);
        self.feed(rest, out);
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[derive(Default)]
struct Splitter {
    max_line_bytes: usize,
    partial: Vec<u8>,
    skipping: bool,
    /// Until a line feed arrives, a carriage return ends a line; after that, a lone one is data.
    seen_line_feed: bool,
    after_carriage_return: bool,
}

impl Splitter {
    fn split(&mut self, mut bytes: &[u8], out: &mut Vec<InputLine>) {
        if bytes.is_empty() {
            return;
        }
        self.seen_line_feed = self.seen_line_feed || bytes.contains(&b'\n');
        let line_end = if self.seen_line_feed { b'\n' } else { b'\r' };
        let ends_with_carriage_return = !self.seen_line_feed && bytes.ends_with(b"\r");
        if mem::replace(&mut self.after_carriage_return, ends_with_carriage_return) {
            bytes = bytes.strip_prefix(b"\n").unwrap_or(bytes);
        }
        while let Some(end) = bytes.iter().position(|&byte| byte == line_end) {
            self.end_line(&bytes[..end], out);
            bytes = &bytes[end + 1..];
        }
        self.hold(bytes, out);
    }

    fn hold(&mut self, bytes: &[u8], out: &mut Vec<InputLine>) {
        if self.skipping {
            return;
        }
        // The extra byte may be the first half of a CRLF.
        if self.partial.len() + bytes.len() > self.max_line_bytes.saturating_add(1) {
            self.partial.clear();
            self.skipping = true;
            out.push(InputLine::TooLong);
        } else {
            self.partial.extend_from_slice(bytes);
        }
    }

    fn end_line(&mut self, tail: &[u8], out: &mut Vec<InputLine>) {
        if self.partial.is_empty() && !self.skipping {
            return out.push(InputLine::decode(tail.to_vec(), self.max_line_bytes));
        }
        self.hold(tail, out);
        if mem::take(&mut self.skipping) {
            return;
        }
        out.push(InputLine::decode(mem::take(&mut self.partial), self.max_line_bytes));
    }
}
