//! The [`Link`] over a socket: a front's requests become messages.

use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::events::{Awaited, Translator};
use super::incoming::{Incoming, Message};
use crate::front::remote::wire::messages::{Complete, Key, Nothing, Replied, Resize, Run};
use crate::front::remote::wire::{Outlet, character_offset, rpc};
use crate::history::History;
use crate::line::MAX_LINE;
use crate::link::{Event, Input, Link, Request, Stop};

/// How long a client that has been told to end waits for its session to. The server cleans up without it.
const LEAVING: Duration = Duration::from_secs(3);

/// After this long with no sign of life, a further Ctrl-C gives up on the server.
const SILENCE: Duration = Duration::from_secs(2);

pub(crate) struct RemoteLink {
    outlet: Arc<Outlet>,
    /// Without one, the front makes a single run.
    has_prompt: bool,
    history: History,
    sent: Mutex<Sent>,
    received: Mutex<(Incoming, Translator)>,
    fault: OnceLock<String>,
}

#[derive(Default)]
struct Sent {
    last_id: u64,
    awaited: FxHashMap<u64, Awaited>,
    /// When a cancel was sent, if nothing has arrived since.
    silent_since: Option<Instant>,
}

impl RemoteLink {
    pub(super) fn new(outlet: Arc<Outlet>, incoming: Incoming, has_prompt: bool) -> Self {
        let history = History::mirror();
        let received = Mutex::new((incoming, Translator::new(history.clone())));
        Self { outlet, has_prompt, history, sent: Mutex::default(), received, fault: OnceLock::new() }
    }

    /// Why the link ended before its session did.
    pub fn fault(&self) -> &str {
        self.fault.get().map_or("the connection to the server is lost", String::as_str)
    }

    fn give_up(&self, why: String) {
        self.fault.get_or_init(|| why);
        self.outlet.disconnect();
    }

    fn call(&self, method: &str, params: &impl Serialize, awaited: Awaited) {
        let mut sent = self.sent.lock();
        sent.last_id += 1;
        let id = sent.last_id;
        sent.awaited.insert(id, awaited);
        self.outlet.send(rpc::request(id, method, params));
    }

    fn notify(&self, method: &str, params: &impl Serialize) {
        self.outlet.send(rpc::notification(method, params));
    }

    fn interrupt(&self) {
        // A front that is held up by its own terminal hears nothing, through no fault of the server's.
        let is_listening = self.received.is_locked();
        if self.sent.lock().silent_since.get_or_insert_with(Instant::now).elapsed() > SILENCE && is_listening {
            return self.give_up("the server does not answer".to_owned());
        }
        self.call("cancel", &Nothing {}, Awaited::Nothing);
    }

    fn terminate(&self) {
        self.notify("terminate", &Nothing {});
        let outlet = self.outlet.clone();
        _ = thread::Builder::new().spawn(move || {
            thread::sleep(LEAVING);
            outlet.disconnect();
        });
    }

    fn next_event(&self) -> Result<Option<Event>, String> {
        let (incoming, translator) = &mut *self.received.lock();
        while let Some(message) = incoming.next()? {
            let mut sent = self.sent.lock();
            sent.silent_since = None;
            let awaited = match &message {
                Message::Result { id, .. } | Message::Error { id: Some(id), .. } => sent.awaited.remove(id),
                _ => None,
            };
            drop(sent);
            if let Some(event) = translator.translate(message, awaited)? {
                return Ok(Some(event));
            }
        }
        Ok(None)
    }
}

impl Link for RemoteLink {
    fn send(&self, request: Request) {
        match request {
            Request::Run { id, input } => {
                self.call("run", &run(input), Awaited::Run(id));
                // The session closes only after its runs, so asking now spares a round trip.
                if !self.has_prompt {
                    self.notify("close", &Nothing {});
                }
            }
            Request::Complete { id, line, cursor } => {
                let cursor = Some(character_offset(&line, cursor));
                self.call("complete", &Complete { line: shortened(line.clone()), cursor }, Awaited::Complete(id, line));
            }
            Request::Key { id, keys, draft } => {
                let cursor = Some(character_offset(&draft.text, draft.cursor));
                self.call("key", &Key { keys, line: draft.text.clone(), cursor }, Awaited::Key(id, draft));
            }
            Request::Reply { id, reply } => self.notify("reply", &Replied { id, reply }),
            Request::Facts(facts) => {
                self.notify("resize", &Resize { columns: facts.columns, rows: facts.rows });
            }
            // A service must not take its clients' signals for its own.
            Request::Signal(_) => {}
            Request::Cancel(Stop::Interrupt) => self.interrupt(),
            Request::Cancel(Stop::Terminate) => self.terminate(),
            Request::Close if self.has_prompt => self.notify("close", &Nothing {}),
            Request::Close => {}
        }
    }

    fn receive(&self) -> Option<Event> {
        self.next_event().map_err(|why| self.give_up(why)).ok().flatten()
    }

    fn history(&self) -> History {
        self.history.clone()
    }
}

fn run(input: Input) -> Run {
    match input {
        Input::Line(line) => Run { line: Some(shortened(line)), ..Run::default() },
        Input::Typed(line) => Run { line: Some(shortened(line)), typed: true, ..Run::default() },
        Input::Words(words) => Run { words: Some(words), ..Run::default() },
        Input::Tool(call) => Run { tool: Some(call), ..Run::default() },
        Input::Stdin { keep_going } => Run { stdin: true, keep_going, ..Run::default() },
    }
}

/// A line that is over the engine's limit stays so, and gets the engine's refusal, but fits in a message.
fn shortened(mut line: String) -> String {
    line.truncate(line.ceil_char_boundary(MAX_LINE + 1));
    line
}
