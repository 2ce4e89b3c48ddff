//! The output of a run, on its way to a host that takes it as it comes.

use std::collections::VecDeque;

use super::Stream;
use crate::text::Text;

/// Past this many bytes, writers that can wait do.
const ROOM: usize = 256 << 10;

#[derive(Default)]
pub(crate) struct LiveOutput {
    pieces: VecDeque<(Stream, Text)>,
    weight: usize,
    /// The run is over, or the host has stopped reading.
    pub is_closed: bool,
}

fn weight(text: &Text) -> usize {
    size_of::<(Stream, Text)>() + text.plain().len()
}

impl LiveOutput {
    pub fn weight(&self) -> usize {
        self.weight
    }

    pub fn has_room(&self) -> bool {
        self.weight < ROOM || self.is_closed
    }

    pub fn push(&mut self, stream: Stream, text: Text) {
        if self.is_closed || text.is_empty() {
            return;
        }
        match self.pieces.back_mut() {
            Some((last, joined)) if *last == stream && joined.plain().len() < ROOM => {
                self.weight += text.plain().len();
                joined.append(&text);
            }
            _ => {
                self.weight += weight(&text);
                self.pieces.push_back((stream, text));
            }
        }
    }

    pub fn pop(&mut self) -> Option<(Stream, Text)> {
        self.pieces.pop_front().inspect(|(_, text)| self.weight -= weight(text))
    }
}
