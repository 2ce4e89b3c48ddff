//! The calls that are under way, and the bounds on them.

use std::collections::BTreeMap;
use std::sync::mpsc::SyncSender;
use std::time::Instant;

use serde_json::Value as Json;

use super::OpenSession;
use super::call::{Call, Stage};
use super::output::Output;
use super::result::Printed;
use super::revision::Owed;
use super::threads::{self, CallNews, News};
use crate::command::ToolCall;
use crate::link::{Facts, Stop};

/// Half of a shell's sessions, so that a person can still attach. Further calls wait their turn.
const MOST_SESSIONS: usize = 128;
const MOST_CALLS: usize = 4096;
const MOST_BYTES: usize = 32 << 20;

pub(super) struct Calls {
    open: OpenSession,
    news: SyncSender<News>,
    /// By their numbers, and so in the order of their requests.
    all: BTreeMap<u64, Call>,
    last_number: u64,
}

impl Calls {
    pub fn new(open: OpenSession, news: SyncSender<News>) -> Self {
        Self { open, news, all: BTreeMap::new(), last_number: 0 }
    }

    pub fn add(&mut self, tool: ToolCall, bytes: usize, owed: Owed, output: &Output) {
        if self.all.len() >= MOST_CALLS || self.all.values().map(|call| call.bytes).sum::<usize>() >= MOST_BYTES {
            let why = format!("the limit of {MOST_CALLS} unfinished calls, or 32 MiB of them, is reached");
            return output.respond(&owed, Printed::default().failure(why));
        }
        self.last_number += 1;
        self.all.insert(self.last_number, Call::new(tool, bytes, owed));
    }

    pub fn follow(&mut self, number: u64, news: CallNews, output: &Output) {
        if let Some(call) = self.all.get_mut(&number) {
            call.follow(news, output);
        }
    }

    /// The call that owes a response to the request with this id.
    pub fn owing(&mut self, id: &Json) -> Option<&mut Call> {
        self.all.values_mut().find(|call| call.owed.as_ref().is_some_and(|owed| owed.id == *id))
    }

    pub fn asking(&mut self, ticket: &Json) -> Option<&mut Call> {
        self.all.values_mut().find(|call| call.has_asked(ticket))
    }

    pub fn owes_any(&self) -> bool {
        self.all.values().any(|call| call.owed.is_some())
    }

    /// One that is still connecting has run nothing, and so has nothing to clean up.
    pub fn has_sessions(&self) -> bool {
        self.all.values().any(|call| matches!(call.stage, Stage::Running(_) | Stage::Closing(_) | Stage::Terminated))
    }

    pub fn next_expiry(&self) -> Option<Instant> {
        self.all.values().filter_map(Call::expires).min()
    }

    /// Gives up the calls whose client has not come back, forgets those that are over, and starts those that can.
    pub fn tend(&mut self, output: &Output) {
        let now = Instant::now();
        for call in self.all.values_mut().filter(|call| call.expires().is_some_and(|expiry| expiry <= now)) {
            call.cancel(Stop::Interrupt, output);
        }
        let busy = self.all.values().filter(|call| !matches!(call.stage, Stage::Queued | Stage::Ended)).count();
        let queued = self.all.iter_mut().filter(|(_, call)| matches!(call.stage, Stage::Queued));
        for (number, call) in queued.take(MOST_SESSIONS.saturating_sub(busy)) {
            let questions = call.owed.as_ref().is_some_and(|owed| owed.peer.elicits);
            let facts = Facts { agent: true, questions, progress: true, ..Facts::default() };
            call.stage = Stage::Opening;
            if let Err(error) = threads::follow_call(*number, self.open.clone(), facts, self.news.clone()) {
                call.stage = Stage::Ended;
                call.follow(CallNews::Result(Printed::default().failure(format!("cannot start it: {error}"))), output);
            }
        }
        self.all.retain(|_, call| !call.is_over());
    }

    /// Cancels every call. With a reason, each request is answered with that.
    pub fn end_all(&mut self, why: Option<&str>, output: &Output) {
        for call in self.all.values_mut() {
            if let (Some(owed), Some(why)) = (call.owed.take(), why) {
                output.respond(&owed, Printed::default().failure(why));
            }
            call.cancel(Stop::Terminate, output);
        }
    }
}
