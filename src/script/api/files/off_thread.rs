//! Work that blocks, done on a thread of its own so that other tasks run meanwhile.

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use crate::task::channel;

/// Tells the work whether anyone still waits for it.
#[derive(Default)]
pub(super) struct Interest {
    is_lost: AtomicBool,
}

impl Interest {
    /// Fails once the work's future has been dropped. The work calls this between its steps.
    pub fn check(&self) -> io::Result<()> {
        if self.is_lost.load(Ordering::SeqCst) { Err(ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

struct Waiter(Arc<Interest>);

impl Drop for Waiter {
    fn drop(&mut self) {
        self.0.is_lost.store(true, Ordering::SeqCst);
    }
}

pub(super) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce(&Interest) -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    let (sender, receiver) = channel();
    let waiter = Waiter(Arc::default());
    let interest = waiter.0.clone();
    thread::Builder::new().name("moonshell-files".into()).spawn(move || sender.send(work(&interest)))?;
    receiver.receive().await.unwrap_or_else(|| Err(io::Error::other("its thread ended early")))
}
