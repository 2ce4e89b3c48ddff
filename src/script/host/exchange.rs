//! What passes between an async handler, on any thread, and its command on the shell's.

use std::collections::VecDeque;

use super::items::Written;
use crate::script::value::Failure;
use crate::script::vm::ApiCall;
use crate::task::{LocalFuture, Watched};
use crate::text::Text;

/// How many bytes of output may be on their way, so that the threads do not take turns for each item.
pub(super) const MOST_QUEUED: usize = 64 << 10;

pub(super) type Exchange = Watched<State>;

/// Asks a question and sends the answer.
pub(super) type Question = Box<dyn for<'a> FnOnce(&'a ApiCall) -> LocalFuture<'a, ()> + Send>;

/// These share one queue, so that a question comes after what was printed before it.
pub(super) enum Outgoing {
    Written(Written),
    Question(Question),
}

#[derive(Default)]
pub(super) struct State {
    pub outgoing: Vec<Outgoing>,
    pub outgoing_weight: usize,
    pub incoming: VecDeque<Result<serde_json::Value, Failure>>,
    pub wants_input: bool,
    /// Nothing follows what is in `incoming`.
    pub has_read_all: bool,
    /// The bars that have changed, each as it is now.
    pub bars: Vec<Bar>,
    pub last_bar: u64,
    /// The handler has waited for a cancel, so it is given time to act on one.
    pub heeds_cancel: bool,
    /// Why it should stop.
    pub cancel: Option<Failure>,
    /// Nobody would see what it prints.
    pub is_unread: bool,
    /// Set once the handler has returned.
    pub end: Option<Failure>,
}

impl State {
    pub fn stopped(&self) -> Option<Failure> {
        self.cancel.as_ref().or(self.end.as_ref()).cloned()
    }

    pub fn close(&mut self) {
        self.end.get_or_insert_with(|| Failure::new("the command has ended"));
    }
}

pub(super) struct Bar {
    pub id: u64,
    /// The label and the total, the first time.
    pub start: Option<(Text, Option<u64>)>,
    pub position: u64,
    pub is_finished: bool,
}
