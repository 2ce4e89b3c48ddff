//! A connection's session, and the bounds on what its client can leave with the engine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::calls::{self, Calls, Waiting};
use super::replies::Responder;
use crate::engine::{EngineSender, SessionControl};
use crate::front::remote::wire::rpc::Error;
use crate::link::{Facts, Link, Reply, Request};

/// How long a full queue may keep the next message unread, since a `cancel` may be behind it.
const PATIENCE: Duration = Duration::from_millis(500);

/// How many cancels and resizes may wait for an engine that is not running.
const MOST_UNSEEN: usize = 4096;

/// Which notifications a client understands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notifications {
    /// Only `output`: it made no handshake.
    Plain,
    Full,
    /// The `registry` too.
    Native,
}

pub(super) struct ClientSession {
    pub link: Arc<dyn Link>,
    pub facts: Facts,
    pub notifications: Notifications,
    control: Arc<SessionControl>,
    sender: EngineSender,
    calls: Mutex<Calls>,
    shortened: Condvar,
    /// The queue has filled up and does not move, so there is no use in waiting for it.
    jammed: AtomicBool,
    /// The ids of the open queries; `None` once the client can send no reply.
    queries: Mutex<Option<Vec<u64>>>,
    unseen: Arc<AtomicUsize>,
}

impl ClientSession {
    pub fn new(control: Arc<SessionControl>, sender: EngineSender, facts: Facts, notifications: Notifications) -> Self {
        let (link, (shortened, jammed, unseen)) = (control.link(), Default::default());
        let (calls, queries) = (Mutex::new(Calls::new(link.clone())), Mutex::new(Some(Vec::new())));
        Self { link, facts, notifications, control, sender, calls, shortened, jammed, queries, unseen }
    }

    pub fn calls(&self) -> MutexGuard<'_, Calls> {
        self.calls.lock()
    }

    /// A client that sends faster than its calls run is slowed down. Only one whose calls stand still is refused.
    pub fn queue(&self, responder: Responder, bytes: usize, request: impl FnOnce(u64) -> Request) -> Result<(), Error> {
        let mut calls = self.calls();
        if calls.is_filled_to(1.0) && !self.jammed.load(SeqCst) {
            self.shortened.wait_while_for(&mut calls, |calls| calls.is_filled_to(0.98), PATIENCE);
            self.jammed.store(calls.is_filled_to(0.98), SeqCst);
        } else if !calls.is_filled_to(0.98) {
            self.jammed.store(false, SeqCst);
        }
        calls.add(responder, bytes, request)
    }

    /// Takes a call that the engine has answered, and with `exit` those that now never run. The next run starts before
    /// the client has the reply, so that a `cancel` which follows the reply finds it.
    pub fn settle(&self, id: u64, exit: bool) -> (Option<Waiting>, Vec<Waiting>) {
        let mut calls = self.calls();
        let settled = (calls.take(id), if exit { calls.drop_queued() } else { Vec::new() });
        calls.advance();
        self.shortened.notify_one();
        settled
    }

    /// Allows one more request that the engine gives no answer to.
    pub fn count_unanswered(&self) -> Result<(), Error> {
        if self.unseen.load(SeqCst) >= MOST_UNSEEN {
            return Err(calls::too_many());
        }
        let unseen = self.unseen.clone();
        unseen.fetch_add(1, SeqCst);
        self.sender.post(move |_| _ = unseen.fetch_sub(1, SeqCst));
        Ok(())
    }

    /// False if the client cannot reply any more, in which case the engine has been told.
    pub fn open_query(&self, id: u64) -> bool {
        let opened = self.queries.lock().as_mut().map(|open| open.push(id)).is_some();
        if !opened {
            self.link.send(Request::Reply { id, reply: Reply::End });
        }
        opened
    }

    /// False if no such query is open.
    pub fn close_query(&self, id: u64) -> bool {
        self.queries.lock().as_mut().is_some_and(|open| open.extract_if(.., |known| *known == id).count() > 0)
    }

    /// The client sends no more, and the session closes after its calls.
    pub fn end_input(&self) {
        let open = self.queries.lock().take();
        open.into_iter().flatten().for_each(|id| self.link.send(Request::Reply { id, reply: Reply::End }));
        self.calls().close();
    }

    /// The client is gone.
    pub fn abandon(&self) {
        if self.control.close_outbox() {
            self.calls().terminate();
        }
    }
}
