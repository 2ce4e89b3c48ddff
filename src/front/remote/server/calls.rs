//! A session's calls that have no reply yet. Most wait here, as text, and only a few at a time are with the engine.

use std::collections::VecDeque;
use std::sync::Arc;

use super::replies::Responder;
use crate::front::remote::wire::rpc::{self, Error};
use crate::link::{Link, Request, Stop};

const MAX_CALLS: usize = 4096;
const MAX_BYTES: usize = 32 << 20;

pub(super) struct Calls {
    link: Arc<dyn Link>,
    /// One at a time, so that none is left to run after an `exit`.
    runs: CallQueue<1>,
    /// Completions and keys, which need not wait for a run.
    asides: CallQueue<8>,
    last_id: u64,
    bytes: usize,
    /// No more calls are taken, and the session closes after the last.
    closing: bool,
}

pub(super) struct Waiting {
    pub responder: Responder,
    /// The line that a completion's offsets refer to.
    pub line: String,
    id: u64,
    bytes: usize,
}

#[derive(Default)]
struct CallQueue<const WIDTH: usize> {
    active: Vec<Waiting>,
    queued: VecDeque<(Waiting, Request)>,
}

impl<const WIDTH: usize> CallQueue<WIDTH> {
    fn len(&self) -> usize {
        self.active.len() + self.queued.len()
    }

    fn advance(&mut self, link: &dyn Link) {
        while let Some((call, request)) = self.queued.pop_front_if(|_| self.active.len() < WIDTH) {
            self.active.push(call);
            link.send(request);
        }
    }

    fn take(&mut self, id: u64) -> Option<Waiting> {
        self.active.extract_if(.., |call| call.id == id).next()
    }
}

impl Calls {
    pub fn new(link: Arc<dyn Link>) -> Self {
        Self { link, runs: CallQueue::default(), asides: CallQueue::default(), last_id: 0, bytes: 0, closing: false }
    }

    /// Whether it holds this share of what it may, or more.
    pub fn is_filled_to(&self, share: f32) -> bool {
        (self.runs.len() + self.asides.len()) as f32 >= MAX_CALLS as f32 * share
            || self.bytes as f32 >= MAX_BYTES as f32 * share
    }

    pub fn add(
        &mut self,
        responder: Responder,
        bytes: usize,
        request: impl FnOnce(u64) -> Request,
    ) -> Result<(), Error> {
        if self.closing {
            return Err(ended());
        }
        if self.is_filled_to(1.0) {
            return Err(too_many());
        }
        (self.last_id, self.bytes) = (self.last_id + 1, self.bytes + bytes);
        let request = request(self.last_id);
        let line = if let Request::Complete { line, .. } = &request { line.clone() } else { String::new() };
        let queue =
            if matches!(request, Request::Run { .. }) { &mut self.runs.queued } else { &mut self.asides.queued };
        queue.push_back((Waiting { responder, line, id: self.last_id, bytes }, request));
        self.advance();
        Ok(())
    }

    /// Takes a call that the engine has answered. The next one waits for [`Self::advance`].
    pub fn take(&mut self, id: u64) -> Option<Waiting> {
        self.runs.take(id).or_else(|| self.asides.take(id)).inspect(|call| self.bytes -= call.bytes)
    }

    pub fn advance(&mut self) {
        self.runs.advance(&*self.link);
        self.asides.advance(&*self.link);
        if self.closing && self.runs.len() + self.asides.len() == 0 {
            self.link.send(Request::Close);
        }
    }

    /// Closes the session after the calls that there are.
    pub fn close(&mut self) {
        if !std::mem::replace(&mut self.closing, true) {
            self.advance();
        }
    }

    /// Cancels all that the session does, and closes it.
    pub fn terminate(&mut self) -> Vec<Waiting> {
        self.link.send(Request::Cancel(Stop::Terminate));
        self.link.send(Request::Close);
        self.drop_queued()
    }

    /// Takes no more calls, and gives up those that have not begun.
    pub fn drop_queued(&mut self) -> Vec<Waiting> {
        self.closing = true;
        let queued = self.runs.queued.drain(..).chain(self.asides.queued.drain(..)).map(|(call, _)| call);
        queued.inspect(|call| self.bytes -= call.bytes).collect()
    }

    /// Gives up every call, since the session is over.
    pub fn drop_all(&mut self) -> Vec<Waiting> {
        let mut all: Vec<_> = self.runs.active.drain(..).chain(self.asides.active.drain(..)).collect();
        all.extend(self.drop_queued());
        self.bytes = 0;
        all
    }
}

/// Answers calls that will never be carried out.
pub(super) fn dismiss(calls: Vec<Waiting>) {
    calls.into_iter().for_each(|call| call.responder.fail(&ended()));
}

fn ended() -> Error {
    Error::new(rpc::ENDED, "the session has ended")
}

pub(super) fn too_many() -> Error {
    Error::new(rpc::LIMIT, format!("the limit of {MAX_CALLS} waiting requests, or 32 MiB of them, is reached"))
}
