//! The threads that wait, for the client and for each session, and tell the server what has come.

use std::io::Read;
use std::sync::Arc;
use std::sync::mpsc::SyncSender;
use std::{io, thread};

use parking_lot::{Condvar, Mutex};
use serde_json::Value as Json;

use super::message::{self, Message};
use super::question::Question;
use super::result::Printed;
use super::{OpenSession, log};
use crate::command::Catalog;
use crate::front::remote::wire::{Lines, MAX_MESSAGE, ReceivedLine};
use crate::front::stdio::Lifecycle;
use crate::link::{Bar, Ending, Event, Facts, Link, Query, Reply, Request, Stream};

/// How much of what a command wrote before it asks again is shown with the question.
const LONGEST_COMPLAINT: usize = 1000;

pub(super) enum News {
    Message(Message, Unread),
    InputEnded,
    Tools(Arc<Catalog>),
    /// The server's own session is over.
    Ended(Ending),
    /// Of the call with this number.
    Call(u64, CallNews),
}

pub(super) enum CallNews {
    Opened(Arc<dyn Link>),
    Question(Question),
    Withdrawn(u64),
    Progress(Bar),
    ProgressEnd(u64),
    Result(Json),
    Stuck(i32),
    Ended,
}

/// Counts a message's bytes until it is dropped, so that a client which never reads is not read from either.
pub(super) struct Unread {
    pub bytes: usize,
    all: Arc<(Mutex<usize>, Condvar)>,
}

impl Drop for Unread {
    fn drop(&mut self) {
        *self.all.0.lock() -= self.bytes;
        self.all.1.notify_one();
    }
}

fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.into()).spawn(work).map(drop)
}

pub(super) fn read_client(input: impl Read + Send + 'static, news: SyncSender<News>) -> io::Result<()> {
    spawn("moonshell-input", move || {
        let all = Arc::new((Mutex::new(0), Condvar::new()));
        for line in Lines::new(input) {
            let Some(message) = message::read(&line) else { continue };
            let bytes = if let ReceivedLine::Whole(bytes) = line { bytes.len() } else { 0 };
            let mut unread = all.0.lock();
            all.1.wait_while(&mut unread, |unread| *unread > MAX_MESSAGE);
            *unread += bytes;
            drop(unread);
            _ = news.send(News::Message(message, Unread { bytes, all: all.clone() }));
        }
        _ = news.send(News::InputEnded);
    })
}

/// The server's own session runs no command. It hears of the tools, and gets the output that belongs to no call.
pub(super) fn follow_app(lifecycle: Arc<Lifecycle>, news: SyncSender<News>) -> io::Result<()> {
    spawn("moonshell-app", move || {
        let ending = loop {
            match lifecycle.link.receive() {
                Some(Event::Tools(catalog)) => _ = news.send(News::Tools(catalog)),
                Some(Event::Output { bytes, .. }) => log(&bytes),
                Some(Event::Stuck { status }) => break Ending::Stuck(status),
                Some(Event::Closed { status }) => break lifecycle.closed(status),
                Some(_) => {}
                None => break lifecycle.lost(),
            }
        };
        _ = news.send(News::Ended(ending));
    })
}

/// Opens a session for one call, and follows it to its end.
pub(super) fn follow_call(number: u64, open: OpenSession, facts: Facts, news: SyncSender<News>) -> io::Result<()> {
    spawn("moonshell-call", move || {
        let tell = |what| _ = news.send(News::Call(number, what));
        match open(facts) {
            Ok(link) => {
                tell(CallNews::Opened(link.clone()));
                relay(&*link, tell);
            }
            Err(why) => tell(CallNews::Result(Printed::default().failure(why))),
        }
        tell(CallNews::Ended);
    })
}

fn relay(link: &dyn Link, tell: impl Fn(CallNews)) {
    // Once the result is out, further output is that of the call's jobs.
    let mut printed = Some(Printed::default());
    let (mut last_question, mut complaint) = (None, Vec::new());
    while let Some(event) = link.receive() {
        match event {
            Event::Output { stream, bytes } => {
                printed.as_mut().map_or_else(|| log(&bytes), |printed| printed.add(stream, &bytes));
                if stream == Stream::Stderr {
                    complaint.extend(bytes.iter().take(LONGEST_COMPLAINT - complaint.len()));
                }
            }
            Event::Query { id, query } => {
                let Some(mut question) = Question::new(id, query) else {
                    link.send(Request::Reply { id, reply: Reply::End });
                    continue;
                };
                // An answer that is refused is asked for again, and the person must learn why.
                let is_repeated = last_question.replace(question.message.clone()).as_ref() == Some(&question.message);
                if is_repeated && matches!(question.query, Query::Ask(_)) {
                    question.message.insert_str(0, &String::from_utf8_lossy(&complaint));
                }
                complaint.clear();
                tell(CallNews::Question(question));
            }
            Event::Withdraw { id } => tell(CallNews::Withdrawn(id)),
            Event::Progress(bar) => tell(CallNews::Progress(bar)),
            Event::ProgressEnd { id } => tell(CallNews::ProgressEnd(id)),
            Event::Done { done, .. } => {
                if let Some(printed) = printed.take() {
                    tell(CallNews::Result(printed.result(done)));
                }
            }
            Event::Stuck { status } => {
                if let Some(printed) = printed.take() {
                    let why = "the command is stuck inside one call that cannot be interrupted";
                    tell(CallNews::Result(printed.failure(why)));
                }
                tell(CallNews::Stuck(status));
            }
            _ => {}
        }
    }
    if let Some(printed) = printed {
        tell(CallNews::Result(printed.failure("the session ended before the command did")));
    }
}
