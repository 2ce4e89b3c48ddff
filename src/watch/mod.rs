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
mod target;
#[cfg(test)]
mod tests;
mod worker;

use std::path::{self, PathBuf};
use std::sync::Arc;
use std::{io, thread};

use inbox::WorkerInbox;
pub(crate) use target::Target;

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
