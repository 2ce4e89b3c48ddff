//! Asking a front for something and waiting for the reply.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::Session;
use super::input::Input;
use crate::link::{Event, Query, Reply};
use crate::task::Notifier;

#[derive(Default)]
pub(super) struct Queries {
    next_id: Cell<u64>,
    open: RefCell<FxHashMap<u64, Option<Reply>>>,
    pub replied: Notifier,
    pub input: Input,
}

impl Queries {
    pub fn id(&self) -> u64 {
        self.next_id.update(|id| id + 1);
        self.next_id.get()
    }

    pub fn abandon(&self) {
        self.input.ended.set(true);
        self.open.borrow_mut().values_mut().for_each(|reply| *reply = Some(Reply::End));
        self.replied.notify();
    }
}

/// Withdraws its query if it is dropped before the reply came.
struct Open<'a>(&'a Session, u64);

impl Drop for Open<'_> {
    fn drop(&mut self) {
        if let Some(None) = self.0.queries.open.borrow_mut().remove(&self.1) {
            self.0.send(Event::Withdraw { id: self.1 });
        }
    }
}

impl Session {
    /// `Reply::End` where the front cannot answer it.
    pub async fn query(&self, query: Query) -> Reply {
        let is_question = matches!(query, Query::Ask(_) | Query::Confirm { .. } | Query::Menu { .. });
        if !(self.facts().keyboard || (is_question && self.facts().questions)) {
            return Reply::End;
        }
        let queries = &self.queries;
        let open = Open(self, queries.id());
        queries.open.borrow_mut().insert(open.1, None);
        self.send(Event::Query { id: open.1, query });
        queries.replied.until(|| queries.open.borrow().get(&open.1)?.clone()).await
    }

    /// A reply that nobody waits for is ignored.
    pub fn reply(&self, id: u64, reply: Reply) {
        let Queries { open, replied, input, .. } = &self.queries;
        if input.asked.get() == Some(id) {
            self.receive_input(reply);
        } else if let Some(slot) = open.borrow_mut().get_mut(&id) {
            *slot = Some(reply);
        }
        replied.notify();
    }
}
