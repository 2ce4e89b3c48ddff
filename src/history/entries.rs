//! The entries held in memory, with an index for hints.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Bound;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::format::Record;

/// One line of the history.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The entry's number, from 1. It stays the same when older entries are dropped.
    pub index: usize,
    /// When it was entered, in milliseconds since the Unix epoch; 0 if its file gave no time.
    pub time: u64,
    /// The text, which may span several lines.
    pub line: String,
}

/// Where an entry came from, which decides where it may go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    /// Entered here, or in the file when it was loaded.
    Own,
    /// Entered here, but it may hold a secret: it reaches no file.
    Private,
    /// Entered in another shell while this one ran.
    Foreign,
    /// Read from some other file.
    Imported,
}

#[derive(Clone)]
pub(super) struct Held {
    pub record: Record,
    pub origin: Origin,
}

#[derive(Clone, Default)]
pub(super) struct Entries {
    held: VecDeque<Held>,
    capacity: usize,
    /// How many entries came before the oldest one held.
    dropped: usize,
    /// The newest index of each distinct line that can be a hint.
    hints: BTreeMap<Arc<str>, usize>,
    /// Goes up with each change that is not an addition.
    generation: u64,
}

impl Entries {
    pub(super) fn new(capacity: usize) -> Self {
        Self { capacity, generation: 1, ..Self::default() }
    }

    /// Oldest first.
    pub(super) fn held(&self) -> &VecDeque<Held> {
        &self.held
    }

    pub(super) fn origins_mut(&mut self) -> impl DoubleEndedIterator<Item = (&Record, &mut Origin)> {
        self.held.iter_mut().map(|held| (&held.record, &mut held.origin))
    }

    /// The index of the newest entry.
    pub(super) fn count(&self) -> usize {
        self.dropped + self.held.len()
    }

    pub(super) fn generation(&self) -> u64 {
        self.generation
    }

    pub(super) fn line_numbered(&self, index: usize) -> Option<&str> {
        Some(&self.held.get(index.checked_sub(self.dropped + 1)?)?.record.line)
    }

    pub(super) fn newest_first(&self) -> impl Iterator<Item = Entry> {
        self.held.iter().enumerate().rev().map(|(position, Held { record, .. })| Entry {
            index: self.dropped + position + 1,
            time: record.time,
            line: record.line.to_string(),
        })
    }

    pub(super) fn extend(&mut self, records: impl IntoIterator<Item = Record>, origin: Origin) {
        if self.capacity == 0 {
            return;
        }
        for record in records {
            if can_be_hint(&record.line) {
                self.hints.insert(record.line.clone(), self.count() + 1);
            }
            self.held.push_back(Held { record, origin });
            self.drop_excess();
        }
    }

    pub(super) fn set_capacity(&mut self, capacity: usize) {
        self.capacity = capacity;
        if self.held.len() > capacity {
            self.generation += 1;
            self.drop_excess();
        }
    }

    /// Forgets every entry. The next one is numbered `dropped + 1`.
    pub(super) fn restart(&mut self, dropped: usize) {
        *self = Self { capacity: self.capacity, dropped, generation: self.generation + 1, ..Self::default() };
    }

    /// The newest line that goes on from `prefix`.
    ///
    /// A common prefix is found soonest by going back in time, and a rare one in the sorted index. The two searches
    /// take steps in turn, and the first to finish answers.
    pub(super) fn newest_extending(&self, prefix: &str) -> Option<&str> {
        let after_prefix = self.hints.range::<str, _>((Bound::Excluded(prefix), Bound::Unbounded));
        let candidates = after_prefix.take_while(|(line, _)| line.starts_with(prefix));
        let mut newest = 0;
        for ((_, &index), recent) in candidates.zip(self.held.iter().rev()) {
            let line = &*recent.record.line;
            if line.len() > prefix.len() && line.starts_with(prefix) && can_be_hint(line) {
                return Some(line);
            }
            newest = newest.max(index);
        }
        self.line_numbered(newest)
    }

    fn drop_excess(&mut self) {
        while self.held.len() > self.capacity
            && let Some(Held { record, .. }) = self.held.pop_front()
        {
            self.dropped += 1;
            if self.hints.get(&record.line) == Some(&self.dropped) {
                self.hints.remove(&record.line);
            }
        }
    }
}

/// A hint is drawn as it is, on the row being edited.
fn can_be_hint(line: &str) -> bool {
    !line.contains(|c: char| c.is_control() && c != '\t')
}
