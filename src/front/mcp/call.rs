//! One call of a tool, from its request to the end of its session.
//!
//! In the current revision a question ends the request, and the client repeats that with the answer. The command is not
//! run again: it waits meanwhile, and the `requestState` says which one goes on.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::output::Output;
use super::progress::Meter;
use super::question::Question;
use super::revision::Owed;
use super::threads::CallNews;
use crate::command::ToolCall;
use crate::link::{Input, Link, Reply, Request, Stop};

/// How long a command waits for a client to come back with an answer. Such a client has no way to say that it will not.
const PATIENCE: Duration = Duration::from_secs(15 * 60);

/// The key of the one question in `inputRequests`.
const QUESTION: &str = "question";

pub(super) struct Call {
    pub tool: ToolCall,
    /// The size of its request.
    pub bytes: usize,
    pub stage: Stage,
    pub owed: Option<Owed>,
    /// Put one at a time, in order.
    questions: VecDeque<Question>,
    asked: Option<Asked>,
    result: Option<Json>,
    meter: Meter,
    is_cancelled: bool,
}

pub(super) enum Stage {
    Queued,
    Opening,
    Running(Arc<dyn Link>),
    /// The command has ended, and its jobs are waited for.
    Closing(Arc<dyn Link>),
    /// The session has been told to end, and is cleaning up.
    Terminated,
    Ended,
}

struct Asked {
    query: u64,
    /// The id of our request, or the `requestState`.
    ticket: Json,
    /// Only for the latter.
    expires: Option<Instant>,
}

impl Call {
    pub fn new(tool: ToolCall, bytes: usize, owed: Owed) -> Self {
        let (questions, asked, result, meter, is_cancelled) = Default::default();
        Self { tool, bytes, stage: Stage::Queued, owed: Some(owed), questions, asked, result, meter, is_cancelled }
    }

    fn send(&self, request: Request) {
        if let Stage::Running(link) | Stage::Closing(link) = &self.stage {
            link.send(request);
        }
    }

    pub fn is_over(&self) -> bool {
        matches!(self.stage, Stage::Ended) && self.owed.is_none() && self.asked.is_none()
    }

    pub fn expires(&self) -> Option<Instant> {
        self.asked.as_ref()?.expires
    }

    pub fn has_asked(&self, ticket: &Json) -> bool {
        self.asked.as_ref().is_some_and(|asked| asked.ticket == *ticket)
    }

    pub fn follow(&mut self, news: CallNews, output: &Output) {
        match news {
            CallNews::Opened(link) if self.is_cancelled => {
                self.stage = Stage::Closing(link);
                self.terminate();
            }
            CallNews::Opened(link) => {
                link.send(Request::Run { id: 1, input: Input::Tool(self.tool.clone()) });
                self.stage = Stage::Running(link);
            }
            CallNews::Question(question) => self.questions.push_back(question),
            CallNews::Withdrawn(query) => {
                self.questions.retain(|question| question.id != query);
                if self.asked.as_ref().is_some_and(|asked| asked.query == query) {
                    self.withdraw(output);
                }
            }
            CallNews::Progress(bar) => {
                if let Some(token) = self.owed.as_ref().and_then(|owed| owed.progress_token.as_ref())
                    && let Some(mut params) = self.meter.follow(&bar)
                {
                    params["progressToken"] = token.clone();
                    output.notify("notifications/progress", &params);
                }
            }
            CallNews::ProgressEnd(id) => self.meter.end(id),
            CallNews::Result(result) => {
                if let Stage::Running(link) = &self.stage {
                    self.stage = Stage::Closing(link.clone());
                }
                if self.is_cancelled {
                    self.terminate()
                } else {
                    self.send(Request::Close)
                }
                self.withdraw(output);
                self.result = Some(result);
            }
            CallNews::Stuck(_) => {}
            CallNews::Ended => self.stage = Stage::Ended,
        }
        self.advance(output);
    }

    /// Takes back a request of ours. A `requestState` stays good, since its client still has a result to fetch.
    fn withdraw(&mut self, output: &Output) {
        if let Some(asked) = self.asked.take_if(|asked| asked.expires.is_none()) {
            output.notify("notifications/cancelled", &json!({ "requestId": asked.ticket }));
        }
    }

    /// Gives the client the result or the next question, if it waits for one.
    fn advance(&mut self, output: &Output) {
        let Some(owed) = self.owed.take_if(|_| self.asked.is_none()) else { return };
        if let Some(result) = self.result.take() {
            return output.respond(&owed, result);
        }
        while let Some(question) = self.questions.pop_front_if(|_| !owed.peer.elicits) {
            self.send(Request::Reply { id: question.id, reply: Reply::End });
        }
        if let Some(question) = self.questions.front() {
            let (query, form) = (question.id, question.form(owed.peer.revision));
            if !owed.peer.revision.has_handshake() {
                let (ticket, request) = (random_ticket(), json!({ "method": "elicitation/create", "params": form }));
                let result = json!({
                    "resultType": "input_required",
                    "inputRequests": { QUESTION: request },
                    "requestState": ticket,
                });
                self.asked = Some(Asked { query, ticket, expires: Some(Instant::now() + PATIENCE) });
                return output.respond(&owed, result);
            }
            self.asked = Some(Asked { query, ticket: output.request("elicitation/create", &form), expires: None });
        }
        self.owed = Some(owed);
    }

    /// Without a filled form, the question is put again.
    pub fn answer(&mut self, form: Option<&Json>, output: &Output) {
        if let (Some(asked), Some(form)) = (self.asked.take(), form)
            && let Some(question) = self.questions.pop_front_if(|question| question.id == asked.query)
        {
            self.send(Request::Reply { id: question.id, reply: question.reply(form) });
        }
        self.advance(output);
    }

    /// Goes on under the request that repeats it.
    pub fn resume(&mut self, owed: Owed, responses: Option<&Json>, output: &Output) {
        self.owed = Some(owed);
        self.answer(responses.and_then(|responses| responses.get(QUESTION)), output);
    }

    /// Nothing more is sent for it. `Interrupt` is as Ctrl-C, and its jobs are cancelled once the command has ended.
    pub fn cancel(&mut self, stop: Stop, output: &Output) {
        self.withdraw(output);
        (self.owed, self.asked, self.is_cancelled) = (None, None, true);
        match self.stage {
            Stage::Queued => self.stage = Stage::Ended,
            Stage::Running(_) if stop == Stop::Interrupt => self.send(Request::Cancel(stop)),
            _ => self.terminate(),
        }
    }

    /// A second `Terminate` would cut the cleanup short, so the session is sent nothing after this.
    fn terminate(&mut self) {
        if let Stage::Running(link) | Stage::Closing(link) = &self.stage {
            link.send(Request::Cancel(Stop::Terminate));
            link.send(Request::Close);
            self.stage = Stage::Terminated;
        }
    }
}

/// The standard library seeds its hashes from the system. A state from an earlier process must not fit a call of this one.
fn random_ticket() -> Json {
    let state = RandomState::new();
    format!("{:016x}{:016x}", state.hash_one(0), state.hash_one(1)).into()
}
