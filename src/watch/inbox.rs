//! What the handle and the event threads leave for the worker. A flood of events folds into one note.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::Target;
use super::coverage::Coverage;

/// A burst is over after this long with no event.
const QUIET: Duration = Duration::from_millis(25);
const LONGEST_BURST: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(super) struct WorkerInbox {
    notes: Mutex<Notes>,
    posted: Condvar,
}

#[derive(Default)]
pub(super) struct Notes {
    pub stopped: bool,
    pub targets: Option<Vec<Target>>,
    pub ignored: HashSet<PathBuf>,
    /// Decides which events matter.
    pub coverage: Coverage,
    pub burst: Option<Burst>,
}

pub(super) struct Burst {
    first_event: Instant,
    pub last_event: Instant,
    pub paths: HashSet<PathBuf>,
    /// Whether events were dropped, so that `paths` is incomplete.
    pub overflowed: bool,
}

/// Why the worker woke. With neither field set, its alarm went off.
pub(super) struct Work {
    pub targets: Option<Vec<Target>>,
    pub burst: Option<Burst>,
}

impl WorkerInbox {
    pub(super) fn lock(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock()
    }

    pub(super) fn post(&self, write: impl FnOnce(&mut Notes)) {
        write(&mut self.lock());
        self.posted.notify_one();
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.lock().stopped
    }

    /// Notes an event, unless it is about unrelated files.
    pub(super) fn note(&self, mut paths: Vec<PathBuf>, overflowed: bool) {
        let mut notes = self.lock();
        paths.retain(|path| notes.coverage.concerns(path));
        if paths.is_empty() && !overflowed {
            return;
        }
        let now = Instant::now();
        let burst = notes.burst.get_or_insert_with(|| {
            self.posted.notify_one();
            Burst { first_event: now, last_event: now, paths: HashSet::new(), overflowed: false }
        });
        burst.last_event = now;
        burst.paths.extend(paths);
        burst.overflowed |= overflowed;
    }

    /// Sleeps until there are new targets, a burst is over or `alarm` comes. `None` means stop.
    pub(super) fn wait(&self, alarm: Option<Instant>) -> Option<Work> {
        let mut notes = self.lock();
        while !notes.stopped {
            let burst_end = notes.burst.as_ref().map(|b| (b.last_event + QUIET).min(b.first_event + LONGEST_BURST));
            let left = burst_end.or(alarm).map(|due| due.saturating_duration_since(Instant::now()));
            if left == Some(Duration::ZERO) || (left.is_none() && notes.targets.is_some()) {
                return Some(Work { targets: notes.targets.take(), burst: notes.burst.take() });
            }
            match left {
                Some(left) => _ = self.posted.wait_for(&mut notes, left),
                None => self.posted.wait(&mut notes),
            }
        }
        None
    }
}
