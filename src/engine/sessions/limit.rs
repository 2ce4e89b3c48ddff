//! The limit on open sessions.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

/// The most sessions, besides the console and the host's first.
const MAX_SESSIONS: usize = 256;

/// Counts one session against the limit until it is dropped.
pub(super) struct SessionPermit(Arc<AtomicUsize>);

impl SessionPermit {
    pub fn acquire(count: &Arc<AtomicUsize>) -> Result<Self, String> {
        let taken = count.fetch_add(1, SeqCst);
        let permit = Self(count.clone());
        if taken >= MAX_SESSIONS {
            return Err(format!("the limit of {MAX_SESSIONS} sessions is reached"));
        }
        Ok(permit)
    }
}

impl Drop for SessionPermit {
    fn drop(&mut self) {
        self.0.fetch_sub(1, SeqCst);
    }
}
