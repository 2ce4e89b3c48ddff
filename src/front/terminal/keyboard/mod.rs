//! Reads keys for everything but the line editor.
//!
//! It reads a byte at a time, so what is typed ahead stays with the terminal for whoever reads next.

mod decode;
mod input;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::mem;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(super) use decode::{PASTE_END, pasted_text};
pub(super) use input::{CTRL_C, CTRL_D, ENTER, ESCAPE, Input, Report, ctrl, plain, typed};
use input::{CTRL_V, CTRL_Z};

use super::TerminalState;
use super::screen::HUNG_UP;
use crate::os::stream::STDIN;
use crate::os::terminal::CLIPBOARD;

/// Decodes all of `bytes`, and gives the characters that they type.
#[cfg(fuzzing)]
pub(crate) fn typed_characters(bytes: &[u8]) -> Vec<char> {
    let mut bytes = bytes.iter().copied();
    let inputs = std::iter::from_fn(|| Some(decode::decode(bytes.next()?, |_| bytes.next())));
    inputs.filter_map(|input| if let Input::Key(key) = input? { typed(key) } else { None }).collect()
}

pub(super) struct Keyboard {
    shared: Arc<TerminalState>,
    /// What has been read from the terminal but not yet used.
    pub ahead: VecDeque<Input>,
}

impl Keyboard {
    pub fn new(shared: Arc<TerminalState>) -> Self {
        Self { shared, ahead: VecDeque::new() }
    }

    /// `None` when the reader has to stop: its query is withdrawn or cancelled, or the session is over.
    pub fn next(&mut self, deadline: Option<Instant>) -> Option<Input> {
        match self.ahead.is_empty() || self.shared.inbox().must_yield() {
            true => self.read(deadline),
            false => self.ahead.pop_front(),
        }
    }

    /// Like `next`, but from the terminal only.
    pub fn read(&mut self, deadline: Option<Instant>) -> Option<Input> {
        loop {
            let mut inbox = self.shared.inbox();
            if inbox.must_yield() {
                return None;
            } else if mem::take(&mut inbox.stale) {
                return Some(Input::Stale);
            }
            drop(inbox);
            let timeout = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            if self.shared.waker.wait(true, timeout) {
                let Some(first) = byte() else {
                    self.shared.lifecycle.terminate(HUNG_UP);
                    return None;
                };
                match decode::decode(first, byte_within) {
                    Some(Input::Key(CTRL_Z)) => {
                        self.shared.screen().suspend(true);
                        return Some(Input::Stale);
                    }
                    Some(input) => return Some(clipboard_for(&input).map_or(input, Input::Paste)),
                    None => {}
                }
            } else if timeout == Some(Duration::ZERO) {
                return Some(Input::TimedOut);
            }
        }
    }

    /// Reads the rest of a paste that the line editor has begun.
    pub fn finish_paste(&mut self, begun: Vec<u8>) {
        self.ahead.push_back(decode::paste(begun, &mut byte_within));
    }

    /// Whether more input can be had without waiting.
    pub fn has_more(&self) -> bool {
        !self.ahead.is_empty() || STDIN.is_readable_within(Duration::ZERO)
    }
}

/// The text to paste, if `input` is Ctrl-V and the terminal leaves pasting to programs.
pub(super) fn clipboard_for(input: &Input) -> Option<String> {
    CLIPBOARD.filter(|_| *input == Input::Key(CTRL_V)).map(|read| pasted_text(read().as_bytes()))
}

fn byte_within(patience: Duration) -> Option<u8> {
    STDIN.is_readable_within(patience).then(byte).flatten()
}

fn byte() -> Option<u8> {
    let mut byte = [0];
    matches!(STDIN.read(&mut byte), Ok(1)).then_some(byte[0])
}
