//! The short queue between two commands of a pipeline.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use mlua::Value;

use crate::data::MAX_HELD;
use crate::task::Notifier;
use crate::text::Unread;

const MOST_ITEMS: usize = 256;
const MOST_BYTES: usize = 64 << 10;

/// What a writer that cannot wait may queue. A value takes one of mlua's references, of which there are about a million.
const MOST_ITEMS_WITHOUT_WAITING: usize = 200_000;

pub(in crate::script) enum Item {
    /// Without its line end.
    Line(Vec<u8>),
    Value(Value),
}

#[derive(Default)]
pub(crate) struct Pipe {
    items: RefCell<VecDeque<Item>>,
    bytes: Cell<usize>,
    /// What has been written since the last line end.
    partial: RefCell<Vec<u8>>,
    passed: Cell<usize>,
    ended: Cell<bool>,
    /// The last line had no line end.
    unended: Cell<bool>,
    broken: Cell<bool>,
    abandoned: Cell<bool>,
    /// The reader is waiting for an item.
    awaited: Cell<bool>,
    /// The writer blocks, so the reader may be unable to make room.
    unbounded: Cell<bool>,
    changed: Notifier,
    /// What is left of the items that the reader has read only in part.
    pub(in crate::script) unread: RefCell<Unread>,
    /// The `columns` of the command that the records come from, for the one that finally shows them.
    pub columns: RefCell<crate::script::value::Columns>,
}

impl Pipe {
    pub(in crate::script) fn write(&self, bytes: &[u8]) -> Result<(), String> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            let mut partial = self.partial.borrow_mut();
            if partial.len() + piece.len() > MAX_HELD {
                return Err("a line in a pipe is longer than the limit of 256 MiB".into());
            }
            partial.extend_from_slice(piece.strip_suffix(b"\n").unwrap_or(piece));
            if piece.ends_with(b"\n") {
                self.queue(Item::Line(std::mem::take(&mut partial)));
            }
        }
        Ok(())
    }

    pub(in crate::script) fn push(&self, value: Value) {
        self.end_line();
        self.queue(Item::Value(value));
    }

    fn end_line(&self) {
        let partial = self.partial.take();
        if !partial.is_empty() {
            self.queue(Item::Line(partial));
        }
    }

    fn queue(&self, item: Item) {
        if !self.abandoned.get() {
            self.awaited.set(false);
            self.bytes.update(|bytes| bytes + size(&item));
            self.items.borrow_mut().push_back(item);
            self.changed.notify();
        }
    }

    /// The queue starts one item long and grows with use: a short pipeline acts in step, and a long one is fast.
    fn capacity(&self) -> usize {
        (1 + self.passed.get() / 16).min(MOST_ITEMS)
    }

    pub(in crate::script) fn is_full(&self) -> bool {
        self.items.borrow().len() >= self.capacity() || self.bytes.get() >= MOST_BYTES
    }

    /// Queues the value only if the writer need not wait afterwards.
    pub(in crate::script) fn try_push(&self, value: Value) -> bool {
        let item = Item::Value(value);
        let leaves_room = self.partial.borrow().is_empty()
            && self.items.borrow().len() + 1 < self.capacity()
            && self.bytes.get() + size(&item) < MOST_BYTES;
        if leaves_room {
            self.queue(item);
        }
        leaves_room
    }

    /// Takes the next item only if it is a value that can be given to Lua without allocating.
    pub(in crate::script) fn try_next_value(&self) -> Option<Value> {
        let is_next = matches!(self.items.borrow().front()?, Item::Value(value) if !value.is_error());
        if is_next
            && self.unread.borrow().is_empty()
            && let Item::Value(value) = self.try_next()??
        {
            return Some(value);
        }
        None
    }

    pub(in crate::script) async fn room(&self) {
        let has_room = || self.items.borrow().is_empty() || (self.unbounded.get() && !self.is_overfull());
        self.changed.until(|| has_room().then_some(())).await;
    }

    /// Lets the queue grow past its usual size during `write`.
    pub(in crate::script) fn without_waiting<T>(&self, write: impl FnOnce() -> T) -> T {
        let before = self.unbounded.replace(true);
        let result = write();
        self.unbounded.set(before);
        result
    }

    pub(in crate::script) fn is_overfull(&self) -> bool {
        self.items.borrow().len() > MOST_ITEMS_WITHOUT_WAITING || self.bytes.get() > MAX_HELD
    }

    pub(in crate::script) fn is_awaited(&self) -> bool {
        self.awaited.get() && !self.ended.get()
    }

    /// `None` if there is nothing yet; `Some(None)` at the end.
    pub(super) fn try_next(&self) -> Option<Option<Item>> {
        let mut items = self.items.borrow_mut();
        self.awaited.set(items.is_empty());
        let Some(item) = items.pop_front() else { return self.ended.get().then_some(None) };
        self.bytes.update(|bytes| bytes - size(&item));
        self.passed.update(|passed| passed.saturating_add(1));
        if items.is_empty() {
            self.changed.notify();
        }
        Some(Some(item))
    }

    pub(in crate::script) async fn next(&self) -> Option<Item> {
        self.changed.until(|| self.try_next()).await
    }

    /// The writer is done.
    pub fn end(&self) {
        self.unended.update(|unended| unended || !self.partial.borrow().is_empty());
        self.end_line();
        self.ended.set(true);
        self.changed.notify();
    }

    /// The writer failed. The reader gets what was written and is then stopped; false if there never was anything.
    pub fn break_off(&self) -> bool {
        self.broken.set(true);
        self.end();
        self.passed.get() > 0 || !self.items.borrow().is_empty()
    }

    /// Whether the item that was taken last is a final line that was written without a line end.
    pub(in crate::script) fn gave_unended_line(&self) -> bool {
        self.unended.get() && self.items.borrow().is_empty()
    }

    pub(in crate::script) fn is_broken(&self) -> bool {
        self.broken.get()
    }

    pub(in crate::script) fn is_abandoned(&self) -> bool {
        self.abandoned.get()
    }

    /// The reader is done.
    pub fn abandon(&self) {
        self.abandoned.set(true);
        self.bytes.set(0);
        drop(self.items.take());
        self.end();
    }
}

fn size(item: &Item) -> usize {
    match item {
        Item::Line(line) => line.len(),
        Item::Value(Value::String(string)) => string.as_bytes().len(),
        Item::Value(_) => 0,
    }
}
