//! Turns a session's events into replies and notifications.

use std::sync::{Arc, Weak};

use serde::Serialize;

use super::calls;
use super::connection::Connection;
use super::output::Cutter;
use super::session::{ClientSession, Notifications};
use crate::command::{Candidate, Completions, Registry};
use crate::front::remote::wire::messages::{
    Asked, Completed, Edited, Ended, Id, Nothing, Offer, Output, Part, Prompted, Ran, StatusLine, Styles,
};
use crate::front::remote::wire::{MAX_MESSAGE, Outlet, character_offset, pieces, rpc};
use crate::front::stdio::Pace;
use crate::history::Mark;
use crate::link::{Done, Event, Prompt, Query};

/// While more than this is unwritten no event is received, so the engine makes whoever prints wait.
const UNWRITTEN: usize = 256 << 10;

/// A longer history follows the first prompt instead of holding it up.
const SHORT_HISTORY: usize = 1000;

/// What is left of an error that is too long for a message. The client has had all of it as output.
const SHORT_ERROR: usize = 256;

struct EventWriter<'a> {
    outlet: &'a Arc<Outlet>,
    session: &'a ClientSession,
    cutter: Cutter,
    /// The registry that the client has.
    registry: Weak<Registry>,
    /// How much of the history it has.
    history: Option<Mark>,
}

/// Runs until the session is over, and then ends the connection.
pub(super) fn relay(connection: &Connection) {
    let (Some(session), outlet) = (connection.session.get(), &connection.outlet) else { return };
    let mut relay = EventWriter { outlet, session, cutter: Cutter::default(), registry: Weak::new(), history: None };
    let mut pace = Pace::default();
    while let Some(event) = session.link.receive() {
        let pause = pace.after(&event);
        relay.pass(event);
        outlet.drain_to(UNWRITTEN);
        pause.take();
    }
    calls::dismiss(session.calls().drop_all());
    connection.finish();
}

impl EventWriter<'_> {
    fn pass(&mut self, event: Event) {
        let (session, facts) = (self.session, &self.session.facts);
        match event {
            Event::Output { stream, bytes } => write(self.outlet, self.cutter.cut(stream, &bytes)),
            Event::Done { id, done } => self.conclude(id, done),
            Event::Completed { id, completions } => {
                let call = session.settle(id, false).0;
                call.into_iter().zip([completions]).for_each(|(call, completions)| {
                    call.responder.succeed(&completed(&call.line, completions));
                });
            }
            Event::Edited { id, draft } => {
                let cursor = character_offset(&draft.text, draft.cursor);
                let edited = Edited { line: draft.text, cursor, accept: draft.accept };
                session.settle(id, false).0.into_iter().for_each(|call| call.responder.succeed(&edited));
            }
            Event::Prompt(prompt) => self.prompt(prompt),
            Event::Tools(catalog) => self.notify("tools", &catalog),
            Event::Theme(theme) if facts.keyboard || facts.progress => {
                self.notify("theme", &Styles { styles: theme.styles() });
            }
            Event::Theme(_) => {}
            Event::Query { id, query } => {
                if !matches!(query, Query::Input { .. }) {
                    write(self.outlet, self.cutter.flush());
                }
                if session.open_query(id) {
                    self.notify("query", &Asked { id, query });
                }
            }
            Event::Withdraw { id } => {
                session.close_query(id);
                self.notify("withdraw", &Id { id });
            }
            Event::Progress(bar) => self.notify("progress", &bar),
            Event::ProgressEnd { id } => self.notify("progress_end", &Id { id }),
            Event::Status(text) => self.notify("status", &StatusLine { text }),
            Event::Bell => self.notify("bell", &Nothing {}),
            Event::ClearScreen => self.notify("clear", &Nothing {}),
            Event::RawEnd => self.notify("raw_end", &Nothing {}),
            Event::Stuck { status } => self.notify("stuck", &Ended { status: Some(status) }),
            Event::Closed { status } => {
                write(self.outlet, self.cutter.flush());
                calls::dismiss(session.calls().drop_all());
                self.notify("closed", &Ended { status });
            }
        }
    }

    /// Sends a notification that only a client which made the handshake expects.
    fn notify(&self, method: &str, params: &impl Serialize) {
        if self.session.notifications == Notifications::Plain {
            return;
        }
        let message = rpc::notification(method, params);
        if message.len() <= MAX_MESSAGE {
            return self.outlet.send(message);
        }
        let mut pieces = pieces(&message).peekable();
        while let Some(piece) = pieces.next() {
            self.outlet
                .send(rpc::notification("part", &Part { text: piece.to_owned(), last: pieces.peek().is_none() }));
            self.outlet.drain_to(UNWRITTEN);
        }
    }

    fn conclude(&mut self, id: u64, Done { status, value, error, exit, .. }: Done) {
        write(self.outlet, self.cutter.flush());
        let (call, never_run) = self.session.settle(id, exit);
        let ran = Ran { status, value, error, exit, truncated: false };
        if let Some(call) = call.filter(|call| !call.responder.offer(&ran)) {
            let error = ran.error.map(|error| error[..error.floor_char_boundary(SHORT_ERROR)].to_owned());
            call.responder.succeed(&Ran { status, error, exit, truncated: true, ..Ran::default() });
        }
        calls::dismiss(never_run);
    }

    fn prompt(&mut self, Prompt { text, vocabulary, editor, bindings }: Prompt) {
        let (registry, history) = (Arc::downgrade(&vocabulary.registry), self.session.link.history());
        if self.session.notifications == Notifications::Native && !self.registry.ptr_eq(&registry) {
            self.notify("registry", &vocabulary.registry);
            self.registry = registry;
        }
        let history_first = self.history.is_some() || (history.is_loaded() && history.len() <= SHORT_HISTORY);
        if history_first {
            self.update_history();
        }
        let module = vocabulary.module.map(|module| module.name.clone());
        self.notify("prompt", &Prompted { text, module, aliases: vocabulary.aliases, editor, bindings });
        if !history_first {
            self.update_history();
        }
    }

    fn update_history(&mut self) {
        let history = self.session.link.history();
        history.merge();
        let changes = history.changes_since(self.history.get_or_insert_default());
        changes.iter().for_each(|changes| self.notify("history", changes));
    }
}

fn write(outlet: &Arc<Outlet>, outputs: impl Iterator<Item = Output>) {
    for output in outputs {
        outlet.send(rpc::notification("output", &output));
        outlet.drain_to(UNWRITTEN);
    }
}

fn completed(line: &str, Completions { span, candidates, omitted, common }: Completions) -> Completed {
    let offer = |Candidate { value, replacement, description, partial }| Offer {
        value: replacement,
        description,
        word: value,
        partial,
    };
    let (start, end) = (character_offset(line, span.start), character_offset(line, span.end));
    Completed { start, end, candidates: candidates.into_iter().map(offer).collect(), omitted, common }
}
