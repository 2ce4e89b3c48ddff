//! The last row of output while it has no line end: nothing may overwrite it, and later output goes on from it.

use std::mem;

use super::Screen;
use super::layout::{ERASE_DOWN, up_to};
use crate::text::{Text, strip_ansi};

/// A longer row is still not overwritten, but its column is no longer known.
const MAX_BYTES: usize = 4096;

#[derive(Default)]
pub(super) struct Tail {
    bytes: Vec<u8>,
    /// Something unseen has been written since the last line end.
    unknown: bool,
    /// The cursor has been moved to the next row, to make room for the live area.
    stepped_off: bool,
}

impl Tail {
    pub fn note(&mut self, output: &[u8]) {
        let start = output.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| {
            self.forget();
            end + 1
        });
        if self.bytes.len() + output.len() - start > MAX_BYTES {
            self.lose_track();
        } else {
            self.bytes.extend_from_slice(&output[start..]);
        }
    }

    pub fn forget(&mut self) {
        self.bytes.clear();
        (self.unknown, self.stepped_off) = (false, false);
    }

    pub fn lose_track(&mut self) {
        self.forget();
        self.unknown = true;
    }

    fn plain(&self) -> String {
        let text = String::from_utf8_lossy(&self.bytes);
        text.split('\r').map(strip_ansi).collect::<Vec<_>>().join("\r")
    }
}

impl Screen {
    /// Moves to the start of an empty row, in a way that `step_back` can undo.
    pub(super) fn step_off(&mut self) {
        if self.tail.unknown && !self.dumb {
            // A row's worth of spaces wraps unless it starts in the first column.
            self.queue(&(" ".repeat(self.geometry().columns) + "\r\x1b[K"));
            self.tail.forget();
        } else if !self.tail.bytes.is_empty()
            && !self.tail.stepped_off
            && !self.tail.plain().trim_matches('\r').is_empty()
        {
            self.queue("\n");
            self.tail.stepped_off = true;
        }
    }

    pub(super) fn step_back(&mut self) {
        if mem::take(&mut self.tail.stepped_off) {
            let plain = self.tail.plain();
            let end = self.geometry().end_of(plain.rsplit('\r').next().unwrap_or_default());
            if self.dumb || (end.row > 0 && end.column == 0) {
                self.tail.forget();
            } else {
                self.queue(&up_to(1, end.column));
            }
        }
    }

    /// Moves to the start of an empty row for good.
    pub(super) fn end_row(&mut self) {
        self.step_off();
        self.tail.forget();
    }

    /// Takes the unfinished row off the screen, to be the prompt of a question that has no text of its own.
    pub fn take_tail(&mut self) -> Text {
        let mut taken = Text::default();
        self.change(|screen| {
            let plain = screen.tail.plain();
            if screen.tail.unknown || plain.is_empty() || plain.contains('\r') {
                return;
            }
            taken = Text::from_ansi(&String::from_utf8_lossy(&screen.tail.bytes));
            let end = screen.geometry().end_of(&plain);
            let rows = end.row - usize::from(end.row > 0 && end.column == 0);
            screen.queue(&if screen.dumb { "\r".to_owned() } else { up_to(rows, 0) + ERASE_DOWN });
            screen.tail.forget();
        });
        taken
    }
}
