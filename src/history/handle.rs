//! The shared handle: loading, recording and saving.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fmt, io, thread};

use parking_lot::{Mutex, MutexGuard};

use super::Settings;
use super::entries::{Entries, Origin};
use super::format::Record;
use super::journal::Journal;
use crate::command::Vocabulary;

/// A shell's command history. Clones are cheap, share the same entries, and can go to other threads.
#[derive(Clone)]
pub struct History(Arc<HistoryState>);

/// Whoever changes the entries holds `journal`, and takes it before `memory`. No I/O happens under `memory`.
struct HistoryState {
    journal: Mutex<Option<Journal>>,
    memory: Mutex<Memory>,
    load_started: AtomicBool,
    loaded: AtomicBool,
}

pub(super) struct Memory {
    pub settings: Settings,
    pub entries: Entries,
    /// The app's commands, by which secrets are known.
    vocabulary: Vocabulary,
    warning: Option<String>,
    has_warned: bool,
}

impl History {
    /// Does no I/O: the file loads on first need.
    pub(crate) fn new(settings: Settings) -> Self {
        let entries = Entries::new(settings.size);
        Self(Arc::new(HistoryState {
            journal: Mutex::new(Journal::new(&settings)),
            load_started: AtomicBool::new(false),
            loaded: AtomicBool::new(settings.file.is_none()),
            memory: Mutex::new(Memory {
                settings,
                entries,
                vocabulary: Vocabulary::default(),
                warning: None,
                has_warned: false,
            }),
        }))
    }

    /// Adds a line as if it had been typed: the app's filters apply, it is saved like any other, and it is left out if it
    /// holds a secret.
    pub fn add(&self, line: &str) {
        let vocabulary = self.memory().vocabulary.clone();
        if !vocabulary.holds_secret_anywhere(line) {
            self.record(line, true);
        }
    }

    /// Gives [`add`](Self::add) the commands as they are now.
    pub(crate) fn guard_secrets(&self, vocabulary: Vocabulary) {
        self.memory().vocabulary = vocabulary;
    }

    /// Starts loading the file on another thread.
    pub(crate) fn preload(&self) {
        if !self.is_loaded() && !self.0.load_started.swap(true, Ordering::Relaxed) {
            let history = self.clone();
            let load = move || drop(history.journal());
            // With no thread to be had, the file still loads on first need.
            let _ = thread::Builder::new().name("moonshell-history".into()).spawn(load);
        }
    }

    /// Takes the settings of a reloaded app, and keeps the entries.
    pub(crate) fn configure(&self, settings: Settings) {
        if self.memory().settings == settings {
            return;
        }
        let mut journal = self.0.journal.lock();
        if self.file() != settings.file {
            self.report(self.flush(&mut journal));
            *journal = Journal::new(&settings);
            self.0.load_started.store(false, Ordering::Relaxed);
            self.0.loaded.store(journal.is_none(), Ordering::Release);
            self.memory().has_warned = false;
        } else if let Some(journal) = &mut *journal {
            journal.configure(&settings);
        }
        let mut memory = self.memory();
        memory.entries.set_capacity(settings.size);
        memory.settings = settings;
    }

    /// Records a line, if the filters let it through. Unless `persist`, it never reaches a file.
    pub(crate) fn record(&self, line: &str, persist: bool) {
        let mut journal = self.journal();
        let origin = if persist { Origin::Own } else { Origin::Private };
        let mut memory = self.memory();
        let Some(line) = memory.settings.admit(line) else { return };
        if memory.settings.ignore_duplicates && memory.claim_if_newest(line, origin) {
            return;
        }
        let incremental = memory.settings.incremental;
        drop(memory);
        let record = Record { time: now(), line: line.into() };
        if persist && let Some(file) = &mut *journal {
            file.queue(record.clone());
            if incremental {
                self.report(self.flush(&mut journal));
            }
        }
        self.memory().entries.extend([record], origin);
    }

    /// Picks up what other processes have appended. It does not wait for the first load.
    pub(crate) fn merge(&self) {
        if !self.is_loaded() {
            return self.preload();
        }
        if let Some(journal) = &mut *self.journal() {
            self.report(journal.read_new().map(|records| self.memory().entries.extend(records, Origin::Foreign)));
        }
    }

    /// Appends what is not in the file yet. A failure becomes the warning.
    pub(crate) fn save(&self) {
        if self.is_loaded() {
            self.report(self.flush(&mut self.journal()));
        }
    }

    pub(crate) fn file(&self) -> Option<PathBuf> {
        self.memory().settings.file.clone()
    }

    /// The first failure to read or save the file, once.
    pub(crate) fn take_warning(&self) -> Option<String> {
        self.memory().warning.take()
    }

    /// The entries as they stand, which may be before the file has loaded.
    pub(super) fn memory(&self) -> MutexGuard<'_, Memory> {
        self.0.memory.lock()
    }

    pub(super) fn loaded_memory(&self) -> MutexGuard<'_, Memory> {
        if !self.is_loaded() {
            drop(self.journal());
        }
        self.memory()
    }

    /// The file, loaded.
    pub(super) fn journal(&self) -> MutexGuard<'_, Option<Journal>> {
        let mut guard = self.0.journal.lock();
        if !self.is_loaded() {
            if let Some(journal) = &mut *guard {
                self.report(journal.read_new().map(|records| self.load(records)));
            }
            self.0.loaded.store(true, Ordering::Release);
        }
        guard
    }

    pub(super) fn flush(&self, journal: &mut Option<Journal>) -> io::Result<()> {
        let Some(journal) = journal else { return Ok(()) };
        let (arrived, result) = journal.flush();
        self.memory().entries.extend(arrived, Origin::Foreign);
        result
    }

    /// Indexes a copy, so that hints do not wait. Entries are held already only if a reload named another file.
    fn load(&self, mut records: Vec<Record>) {
        let mut entries = self.memory().entries.clone();
        let held: HashSet<_> = entries.held().iter().map(|held| &held.record).collect();
        records.retain(|record| !held.contains(record));
        entries.extend(records, Origin::Own);
        self.memory().entries = entries;
    }

    /// Whether look-ups answer without waiting for the file.
    pub(crate) fn is_loaded(&self) -> bool {
        self.0.loaded.load(Ordering::Acquire)
    }

    fn report(&self, result: io::Result<()>) {
        let Err(error) = result else { return };
        let mut memory = self.memory();
        if !memory.has_warned {
            memory.has_warned = true;
            memory.warning = Some(error.to_string());
        }
    }
}

impl Memory {
    /// Whether the newest entry can stand for `line`. If another shell entered it, it becomes this one's for `!!`.
    fn claim_if_newest(&mut self, line: &str, wanted: Origin) -> bool {
        let Some((record, origin)) = self.entries.origins_mut().next_back() else { return false };
        if *record.line != *line {
            return false;
        }
        if *origin == Origin::Foreign {
            *origin = Origin::Own;
        }
        *origin == Origin::Own || wanted == Origin::Private
    }
}

impl fmt::Debug for History {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("History").field("file", &self.file()).finish_non_exhaustive()
    }
}

fn now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_millis() as u64)
}
