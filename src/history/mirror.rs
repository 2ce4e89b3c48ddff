//! Keeps an attached client's copy of the history in step with the server's.

use serde::{Deserialize, Serialize};

use super::entries::Origin;
use super::format::Record;
use super::{Entry, History, Settings};

const MIRROR_SIZE: usize = 1_000_000;

/// Changes travel in one protocol message, so the oldest entries of a vast history stay behind.
const MOST_JSON_BYTES: usize = 12 << 20;

/// How much of a history a mirror has been told. The default is nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mark {
    generation: u64,
    count: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Changes {
    /// Whether `entries` replace the mirror's, rather than follow them.
    pub reset: bool,
    pub entries: Vec<Entry>,
}

impl History {
    /// An empty history, in memory only, to [`apply`](Self::apply) changes to.
    pub(crate) fn mirror() -> Self {
        Self::new(Settings { size: MIRROR_SIZE, ..Settings::default() })
    }

    /// What has changed since `mark`, which moves up to the present.
    pub(crate) fn changes_since(&self, mark: &mut Mark) -> Option<Changes> {
        let memory = self.loaded_memory();
        let present = Mark { generation: memory.entries.generation(), count: memory.entries.count() };
        let past = std::mem::replace(mark, present);
        let added = mark.count.checked_sub(past.count).filter(|_| past.generation == mark.generation);
        let mut bytes = 0;
        let fits = |entry: &Entry| {
            bytes += json_size_bound(entry);
            bytes <= MOST_JSON_BYTES
        };
        let mut entries: Vec<_> =
            memory.entries.newest_first().take(added.unwrap_or(usize::MAX)).take_while(fits).collect();
        entries.reverse();
        (added != Some(0)).then_some(Changes { reset: added != Some(entries.len()), entries })
    }

    pub(crate) fn apply(&self, changes: Changes) {
        let _journal = self.journal();
        let entries = &mut self.memory().entries;
        if changes.reset {
            let before_first = changes.entries.first().map_or(0, |first| first.index.saturating_sub(1));
            // The index comes from another process, and must leave room to count on.
            entries.restart(before_first.min(usize::MAX / 2));
        }
        let records = changes.entries.into_iter().map(|entry| Record { time: entry.time, line: entry.line.into() });
        entries.extend(records, Origin::Own);
    }
}

fn json_size_bound(entry: &Entry) -> usize {
    const KEYS_AND_NUMBERS: usize = 72;
    let escaped = entry.line.bytes().filter(|byte| matches!(byte, ..b' ' | b'"' | b'\\')).count();
    KEYS_AND_NUMBERS + entry.line.len() + escaped * r"u0000".len()
}
