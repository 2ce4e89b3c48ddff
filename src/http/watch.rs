//! What the thread of a request shares with the task that waits for it.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use parking_lot::Mutex;

use crate::store::AtomicFile;

/// How far a download has come, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Received {
    pub so_far: u64,
    pub total: Option<u64>,
}

#[derive(Default)]
pub(super) struct Watch {
    is_stopped: AtomicBool,
    pub received: Mutex<Option<Received>>,
    /// The unfinished download. It is here so that a stop removes it at once, even if the process is about to exit.
    pub file: Mutex<Option<AtomicFile>>,
}

impl Watch {
    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::SeqCst);
        // A write to a slow disk must not hold the shell up. The thread then removes the file as it ends.
        drop(self.file.try_lock_for(Duration::from_millis(20)).and_then(|mut file| file.take()));
    }

    /// Fails once nobody waits for the request any more.
    pub fn check(&self) -> io::Result<()> {
        if self.is_stopped.load(Ordering::SeqCst) { Err(io::Error::other("the request was stopped")) } else { Ok(()) }
    }
}
