//! A program's output, on its way to the loop that reads its lines.

use std::cell::{Cell, RefCell};

use super::order::QUOTED_BYTES;
use crate::data::MAX_HELD;
use crate::task::Notifier;
use crate::text::Unread;

/// How far the program may be ahead of the loop.
const READ_AHEAD: usize = 64 << 10;

pub(super) struct Lines {
    unread: RefCell<Unread>,
    /// What is unread is less than a line.
    is_short: Cell<bool>,
    last_errors: RefCell<Vec<u8>>,
    has_room: Notifier,
    pub arrived: Notifier,
}

impl Lines {
    pub fn new() -> Self {
        let mut unread = Unread::default();
        unread.settle_as_bytes();
        let (is_short, last_errors, has_room, arrived) = Default::default();
        Self { unread: RefCell::new(unread), is_short, last_errors, has_room, arrived }
    }

    /// Waits until there is room for more.
    pub async fn push(&self, bytes: &[u8]) -> Result<(), String> {
        if self.unread.borrow().len() > MAX_HELD {
            return Err("a line of the program's output is longer than the limit of 256 MiB".to_owned());
        }
        self.unread.borrow_mut().push(bytes);
        self.is_short.set(false);
        self.arrived.notify();
        self.has_room.until(|| (self.is_short.get() || self.unread.borrow().len() < READ_AHEAD).then_some(())).await;
        Ok(())
    }

    /// `None` if there is no whole line. With `is_all`, the last needs no line end.
    pub fn take(&self, is_all: bool) -> Option<Vec<u8>> {
        let line = self.unread.borrow_mut().take_raw_line(is_all).flatten();
        if line.is_none() {
            self.is_short.set(true);
            self.has_room.notify();
        }
        line.map(|line| line.content)
    }

    pub fn note_errors(&self, bytes: &[u8]) {
        let mut errors = self.last_errors.borrow_mut();
        errors.extend_from_slice(bytes);
        let excess = errors.len().saturating_sub(QUOTED_BYTES);
        errors.drain(..excess);
    }

    /// The user has seen the errors as they came, so a failure repeats no more than this line.
    pub fn last_error(&self) -> Vec<u8> {
        self.last_errors.borrow().trim_ascii().rsplit(|byte| *byte == b'\n').next().unwrap_or_default().to_vec()
    }
}
