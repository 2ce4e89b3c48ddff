//! One client, from its first byte to its hang-up.

use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use serde_json::value::RawValue;

use super::replies::{MAX_BATCH, Replies};
use super::session::{ClientSession, Notifications};
use super::{ServerInner, events};
use crate::engine::Engine;
use crate::front::remote::wire::rpc::{self, Call, Error};
use crate::front::remote::wire::{Lines, MAX_MESSAGE, Outlet, ReceivedLine};
use crate::link::SessionOptions;
use crate::session::SessionKind;

pub(super) struct Connection {
    pub server: Arc<ServerInner>,
    pub serial: u64,
    pub outlet: Arc<Outlet>,
    pub session: OnceLock<ClientSession>,
    /// The bytes of the replies in unfinished batches.
    pub held: Arc<AtomicUsize>,
    /// The client has tried `open`. What it sent behind one that failed must not run without its options.
    pub awaits_handshake: AtomicBool,
    /// Locked while a message is handled, so that the connection does not end before its reply is out.
    handling: Mutex<()>,
}

impl Connection {
    pub fn new(server: Arc<ServerInner>, serial: u64, outlet: Arc<Outlet>) -> Arc<Self> {
        let (session, held, awaits_handshake, handling) = Default::default();
        Arc::new(Self { server, serial, outlet, session, held, awaits_handshake, handling })
    }

    pub fn is_unused(&self) -> bool {
        self.session.get().is_none()
    }

    /// A connection with a session ends when that does.
    pub fn stop_reading_if_unused(&self) {
        if self.is_unused() {
            self.outlet.socket.stop_reading();
        }
    }

    pub fn serve(self: Arc<Self>) {
        for line in Lines::new(&self.outlet.socket) {
            let handling = self.handling.lock();
            let handled = match line {
                ReceivedLine::Whole(bytes) | ReceivedLine::Unfinished(bytes) => self.handle(&bytes),
                ReceivedLine::TooLong => Err(Error::new(rpc::LIMIT, "the message is longer than the limit of 16 MiB")),
            };
            handled.err().into_iter().for_each(|error| self.outlet.send(error.reply_to("null")));
            drop(handling);
            // A client that never reads is not read from either.
            self.outlet.drain_to(MAX_MESSAGE);
        }
        match self.session.get() {
            // A client that has only stopped sending still waits for its replies.
            Some(session) => {
                if !self.outlet.socket.has_hung_up() {
                    session.end_input();
                    self.outlet.socket.await_hang_up();
                }
                session.abandon();
            }
            None => self.finish(),
        }
        self.server.forget(self.serial);
    }

    /// Hangs up once all replies are out.
    pub fn finish(&self) {
        let _handling = self.handling.lock();
        self.outlet.drain_to(0);
        self.outlet.disconnect();
    }

    /// The error is for a message in which no request can be made out.
    fn handle(self: &Arc<Self>, bytes: &[u8]) -> Result<(), Error> {
        if bytes.trim_ascii().is_empty() {
            return Ok(());
        }
        let unreadable = |error| Error::new(rpc::PARSE_ERROR, format!("parse error: {error}"));
        let message: &RawValue = serde_json::from_slice(bytes).map_err(unreadable)?;
        let is_batch = message.get().starts_with('[');
        let members = if is_batch { serde_json::from_str(message.get()).map_err(unreadable)? } else { vec![message] };
        if members.is_empty() {
            return Err(Error::new(rpc::INVALID_REQUEST, "invalid request: the batch is empty"));
        }
        if members.len() > MAX_BATCH {
            return Err(Error::new(rpc::LIMIT, format!("the batch is over the limit of {MAX_BATCH} requests")));
        }
        let replies = Replies::new(&self.outlet, &self.held, is_batch);
        for member in members {
            match Call::read(member) {
                Ok(call) => {
                    let responder = replies.responder(call.id);
                    self.call(&call, member.get().len(), &responder).unwrap_or_else(|error| responder.fail(&error));
                }
                Err((id, error)) => replies.responder(Some(id)).fail(&error),
            }
        }
        Ok(())
    }

    /// The session, which opens on first need.
    pub fn client_session(self: &Arc<Self>) -> Result<&ClientSession, Error> {
        match self.session.get() {
            Some(session) => Ok(session),
            None if self.awaits_handshake.load(SeqCst) => Err(Error::new(rpc::REFUSED, "'open' has failed")),
            None => self.open(SessionOptions::default(), Notifications::Plain, || {}),
        }
    }

    /// Calls `confirm` before the session's first event goes out.
    pub fn open(
        self: &Arc<Self>,
        mut options: SessionOptions,
        notifications: Notifications,
        confirm: impl FnOnce(),
    ) -> Result<&ClientSession, Error> {
        if self.server.is_closed() {
            return Err(stopping());
        }
        let defaults = &self.server.defaults;
        options.timeout = options.timeout.into_iter().chain(defaults.timeout).min();
        options.theme = options.theme.or_else(|| defaults.theme.clone());
        let (connection, (begin, begun)) = (self.clone(), mpsc::channel::<()>());
        let relay = move || begun.recv().map(|()| events::relay(&connection));
        thread::Builder::new().name("moonshell-relay".into()).spawn(relay).map_err(|error| super::no_thread(&error))?;
        let facts = options.facts.clone();
        let control =
            self.server.sender.open_extra(SessionKind::Remote, options).map_err(|why| Error::new(rpc::LIMIT, why))?;
        let session =
            self.session.get_or_init(|| ClientSession::new(control, self.server.sender.clone(), facts, notifications));
        confirm();
        _ = begin.send(());
        Ok(session)
    }

    /// Has the engine work something out, even in the middle of a busy script.
    pub fn ask<T: Send + 'static>(&self, question: impl FnOnce(&Rc<Engine>) -> T + Send + 'static) -> Result<T, Error> {
        let (answer, answered) = mpsc::channel();
        self.server.sender.post_urgent(move |engine| _ = answer.send(question(engine)));
        loop {
            let is_wanted = || !self.server.is_closed() && !self.outlet.socket.has_hung_up();
            match answered.recv_timeout(Duration::from_millis(250)) {
                Err(RecvTimeoutError::Timeout) if is_wanted() => {}
                result => return result.map_err(|_| stopping()),
            }
        }
    }
}

pub(super) fn stopping() -> Error {
    Error::new(rpc::ENDED, "the server is stopping")
}
