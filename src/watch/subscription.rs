//! A set of folder watches with the operating system. The only user of `notify`.

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::sync::Arc;

use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use super::inbox::WorkerInbox;
use crate::os::paths::MOVES_ARE_RENAMES;

pub(super) struct Subscription {
    watcher: RecommendedWatcher,
    folders: BTreeSet<PathBuf>,
}

impl Subscription {
    /// Everything but reads: the worker's own would wake it again.
    pub(super) fn to_changes(inbox: Arc<WorkerInbox>) -> io::Result<Self> {
        Self::new(inbox, EventKindMask::CORE)
    }

    /// For busy folders such as the user's home, where each write would otherwise wake a thread.
    pub(super) fn to_renames(inbox: Arc<WorkerInbox>) -> io::Result<Self> {
        let moves =
            if MOVES_ARE_RENAMES { EventKindMask::empty() } else { EventKindMask::CREATE | EventKindMask::REMOVE };
        Self::new(inbox, EventKindMask::MODIFY_NAME | moves)
    }

    fn new(inbox: Arc<WorkerInbox>, kinds: EventKindMask) -> io::Result<Self> {
        let deliver = move |event: notify::Result<Event>| {
            // An error stands for events that could not be read.
            let overflowed = event.as_ref().map_or(true, Event::need_rescan);
            inbox.note(event.map(|event| event.paths).unwrap_or_default(), overflowed);
        };
        let watcher = RecommendedWatcher::new(deliver, Config::default().with_event_kinds(kinds))
            .map_err(|error| io::Error::other(format!("cannot watch files: {error}")))?;
        Ok(Self { watcher, folders: BTreeSet::new() })
    }

    /// Watches just these folders. With `renew`, also sets the present watches again, in case their folders moved.
    pub(super) fn set(&mut self, folders: BTreeSet<PathBuf>, renew: bool) -> io::Result<()> {
        for folder in self.folders.difference(&folders) {
            // This fails if the watch went with its folder.
            let _ = self.watcher.unwatch(folder);
        }
        let mut result = Ok(());
        for folder in folders.iter().filter(|folder| renew || !self.folders.contains(*folder)) {
            let Err(error) = self.watcher.watch(folder, RecursiveMode::NonRecursive) else { continue };
            let cause = match error.kind {
                notify::ErrorKind::PathNotFound => continue,
                notify::ErrorKind::Io(cause) if cause.kind() == ErrorKind::PermissionDenied => continue,
                notify::ErrorKind::MaxFilesWatch => "the system's limit on watched folders is reached".to_owned(),
                other => notify::Error::new(other).to_string(),
            };
            result = result.and(Err(io::Error::other(format!("cannot watch {}: {cause}", folder.display()))));
        }
        self.folders = folders;
        result
    }
}
