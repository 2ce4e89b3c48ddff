//! Where a reply goes: out at once, into its batch, or for a notification nowhere.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use parking_lot::Mutex;
use serde::Serialize;

use crate::front::remote::wire::rpc::{self, Error};
use crate::front::remote::wire::{MAX_MESSAGE, Outlet};

pub(super) const MAX_BATCH: usize = 1024;

/// A reply of this size always has room in its batch. Every error is smaller.
const SMALL: usize = 3 << 10;

/// The replies to one message.
pub(super) struct Replies {
    outlet: Arc<Outlet>,
    /// Those of a batch, which go out together when the last [`Responder`] is dropped.
    batch: Option<Mutex<Vec<String>>>,
    /// The bytes in all of the connection's unfinished batches.
    held: Arc<AtomicUsize>,
}

/// The way to answer one call.
#[derive(Clone)]
pub(super) struct Responder {
    replies: Arc<Replies>,
    id: Option<String>,
}

impl Replies {
    pub fn new(outlet: &Arc<Outlet>, held: &Arc<AtomicUsize>, is_batch: bool) -> Arc<Self> {
        Arc::new(Self { outlet: outlet.clone(), batch: is_batch.then(Mutex::default), held: held.clone() })
    }

    pub fn responder(self: &Arc<Self>, id: Option<&str>) -> Responder {
        Responder { replies: self.clone(), id: id.map(str::to_owned) }
    }

    /// False if the reply would break the limit of a message.
    fn add(&self, reply: String) -> bool {
        let Some(batch) = &self.batch else {
            return (reply.len() <= MAX_MESSAGE).then(|| self.outlet.send(reply)).is_some();
        };
        let mut batch = batch.lock();
        let fits = reply.len() < SMALL || self.held.load(SeqCst) + reply.len() <= MAX_MESSAGE - MAX_BATCH * SMALL;
        if fits {
            self.held.fetch_add(reply.len(), SeqCst);
            batch.push(reply);
        }
        fits
    }
}

impl Drop for Replies {
    fn drop(&mut self) {
        let batch = self.batch.as_ref().map(|batch| std::mem::take(&mut *batch.lock())).unwrap_or_default();
        if !batch.is_empty() {
            self.held.fetch_sub(batch.iter().map(String::len).sum(), SeqCst);
            self.outlet.send(format!("[{}]", batch.join(",")));
        }
    }
}

impl Responder {
    pub fn succeed(&self, result: &impl Serialize) {
        if !self.offer(result) {
            self.fail(&Error::new(rpc::LIMIT, "the result is too large for a message, whose limit is 16 MiB"));
        }
    }

    /// False, with nothing sent, if the result is too large.
    pub fn offer(&self, result: &impl Serialize) -> bool {
        self.id.as_ref().is_none_or(|id| self.replies.add(rpc::result(id, result)))
    }

    pub fn fail(&self, error: &Error) {
        self.id.iter().for_each(|id| _ = self.replies.add(error.reply_to(id)));
    }
}
