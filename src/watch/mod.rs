//! Notices when the content of files changes.
//!
//! An event from the operating system is only a reason to look. Once a burst of them is over, a worker thread finds the
//! targets' files again from their paths, moves its watches to wherever those now lead, and compares content. So it
//! does not matter how a save was done.

mod coverage;
mod inbox;
mod snapshot;
mod subscription;
mod survey;
#[cfg(test)]
mod tests;
mod worker;

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::sync::Arc;
use std::{io, thread};

use inbox::WorkerInbox;

/// Something to watch. It need not exist yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    /// One file. `seen` is the [`fingerprint`](crate::store::fingerprint) of the bytes loaded, or `None` if it was
    /// missing, so that a save between the load and the watch is not lost.
    File { path: PathBuf, seen: Option<u64> },
    /// The names of a folder's top-level, non-hidden `*.lua` files, of which the caller found `seen`.
    Scripts { folder: PathBuf, seen: Vec<OsString> },
    /// A file, or a folder and all below it except `.git` and editors' swap and backup files.
    Tree(PathBuf),
}

/// Watches until it is dropped. No method waits for the disk.
pub(crate) struct FileWatcher {
    inbox: Arc<WorkerInbox>,
}

impl FileWatcher {
    /// Both callbacks run on the watcher's thread: `on_ready` first, when the watches are set and the baseline is
    /// taken, then `on_change` once for each burst that changes content.
    pub(crate) fn start(
        targets: Vec<Target>,
        on_change: impl Fn() + Send + 'static,
        on_ready: impl FnOnce(io::Result<()>) + Send + 'static,
    ) -> io::Result<Self> {
        let inbox = Arc::new(WorkerInbox::default());
        let (shared, targets) = (inbox.clone(), anchored(targets));
        let work = move || worker::run(shared, targets, on_change, on_ready);
        thread::Builder::new().name("moonshell-watch".into()).spawn(work)?;
        Ok(Self { inbox })
    }

    pub(crate) fn set_targets(&self, targets: Vec<Target>) {
        let targets = anchored(targets);
        self.inbox.post(|notes| notes.targets = Some(targets));
    }

    /// Leaves a file out of every [`Target::Tree`]. Call it before writing the file.
    pub(crate) fn ignore(&self, mut path: PathBuf) {
        anchor(&mut path);
        self.inbox.lock().ignored.insert(path);
    }
}

impl Drop for FileWatcher {
    fn drop(&mut self) {
        self.inbox.post(|notes| notes.stopped = true);
    }
}

fn anchored(mut targets: Vec<Target>) -> Vec<Target> {
    for Target::File { path, .. } | Target::Scripts { folder: path, .. } | Target::Tree(path) in &mut targets {
        anchor(path);
    }
    targets
}

/// The working folder may change, or be deleted and made again.
fn anchor(path: &mut PathBuf) {
    if let Ok(absolute) = path::absolute(&*path) {
        *path = absolute;
    }
}
