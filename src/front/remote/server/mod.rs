//! Accepts connections, and keeps count of them until the shell ends.
//!
//! Each [`Connection`] has a thread that reads its messages ([`methods`]) and, once it has a session, one that writes
//! the session's [`events`]. Only these wait for a client; the engine never does.

mod calls;
mod connection;
mod events;
mod methods;
mod output;
mod replies;
mod session;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use connection::Connection;
use parking_lot::{Condvar, Mutex, MutexGuard};

use super::wire::Outlet;
use super::wire::rpc::{self, Error};
use crate::engine::{Engine, EngineSender};
use crate::link::SessionOptions;
use crate::os::socket::{self, Claim, Listener};
use crate::task::{Alarm, Interrupter};

/// Twice the limit of sessions, and half of the descriptors that a process usually has.
const MAX_CONNECTIONS: usize = 512;

/// How long clients have to read their last replies.
const CLOSE_PATIENCE: Duration = Duration::from_secs(2);

/// However short the idle timeout, whoever started the server has this long to reach it.
const FIRST_CLIENT: Duration = Duration::from_secs(1);

/// Dropping it ends every connection, after a bounded wait for their last replies.
pub(crate) struct Server(Arc<ServerInner>);

/// How a server ends once it has had no client for a while.
pub(crate) struct Idle {
    pub timeout: Duration,
    /// Stops the shell, and must not wait for that.
    pub stop: Box<dyn Fn() + Send + Sync>,
}

/// What the connections of one server share.
struct ServerInner {
    sender: EngineSender,
    interrupter: Arc<Interrupter>,
    /// The timeout and the theme that the shell has for every session.
    defaults: SessionOptions,
    idle: Option<Idle>,
    state: Mutex<State>,
    emptied: Condvar,
}

#[derive(Default)]
struct State {
    /// Gone once the server takes no more clients.
    accepting: Option<Claim>,
    /// Oldest first.
    connections: BTreeMap<u64, Arc<Connection>>,
    idle_alarm: Option<Alarm>,
}

impl Server {
    pub fn start(engine: &Engine, path: &Path, defaults: SessionOptions, idle: Option<Idle>) -> io::Result<Self> {
        let (claim, listener) = socket::listen(path)?;
        let state = Mutex::new(State { accepting: Some(claim), ..State::default() });
        let (sender, interrupter) = (engine.sender.clone(), engine.runtime.interrupter.clone());
        let listening =
            Self(Arc::new(ServerInner { sender, interrupter, defaults, idle, state, emptied: Condvar::new() }));
        let server = listening.0.clone();
        server.start_idling(&mut server.state(), FIRST_CLIENT);
        thread::Builder::new().name("moonshell-accept".into()).spawn(move || server.accept(listener))?;
        engine.at_end(listening.closer());
        Ok(listening)
    }

    /// A function that removes the socket, and leaves the open connections alone.
    pub fn closer(&self) -> impl FnOnce() + Send + 'static {
        let server = self.0.clone();
        move || server.state().accepting = None
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let mut state = self.0.state();
        (state.accepting, state.idle_alarm) = (None, None);
        let connections: Vec<_> = state.connections.values().cloned().collect();
        drop(state);
        connections.iter().for_each(|connection| connection.stop_reading_if_unused());
        self.0.emptied.wait_while_for(&mut self.0.state(), |state| !state.connections.is_empty(), CLOSE_PATIENCE);
        connections.iter().for_each(|connection| connection.outlet.disconnect());
    }
}

impl ServerInner {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock()
    }

    fn is_closed(&self) -> bool {
        self.state().accepting.is_none()
    }

    fn accept(self: Arc<Self>, mut listener: Listener) {
        let mut serial = 0;
        while let Some((socket, is_own_user)) = listener.accept() {
            serial += 1;
            let outlet = Outlet::new(socket);
            match is_own_user {
                true => self.add_connection(serial, outlet),
                false => refuse(&outlet, Error::new(rpc::REFUSED, "this server takes no other user than its own")),
            }
        }
    }

    fn add_connection(self: &Arc<Self>, serial: u64, outlet: Arc<Outlet>) {
        let mut state = self.state();
        if state.accepting.is_none() {
            return;
        }
        if state.connections.len() >= MAX_CONNECTIONS {
            // Connections that say nothing must not lock the others out.
            let unused = state.connections.values().find(|connection| connection.is_unused());
            let refusal = Error::new(rpc::LIMIT, format!("the limit of {MAX_CONNECTIONS} connections is reached"));
            refuse(unused.map_or(&outlet, |connection| &connection.outlet), refusal);
            let Some(evicted) = unused.map(|connection| connection.serial) else { return };
            state.connections.remove(&evicted);
        }
        let connection = Connection::new(self.clone(), serial, outlet);
        let served = connection.clone();
        match thread::Builder::new().name("moonshell-client".into()).spawn(move || served.serve()) {
            Ok(_) => {
                state.connections.insert(serial, connection);
                state.idle_alarm = None;
            }
            Err(error) => refuse(&connection.outlet, no_thread(&error)),
        }
    }

    fn forget(self: &Arc<Self>, serial: u64) {
        let mut state = self.state();
        state.connections.remove(&serial);
        if state.connections.is_empty() {
            self.start_idling(&mut state, Duration::ZERO);
            self.emptied.notify_all();
        }
    }

    fn start_idling(self: &Arc<Self>, state: &mut State, at_least: Duration) {
        let server = Arc::downgrade(self);
        let stop = move || {
            let Some(server) = server.upgrade() else { return };
            // Under the lock, so that a client which comes now finds the server stopping at its first message.
            let state = server.state();
            if state.connections.is_empty() {
                server.idle.iter().for_each(|idle| (idle.stop)());
            }
        };
        state.idle_alarm = self.idle.as_ref().map(|idle| self.interrupter.after(idle.timeout.max(at_least), stop));
    }
}

fn refuse(outlet: &Arc<Outlet>, why: Error) {
    outlet.send(why.reply_to("null"));
    outlet.disconnect();
}

fn no_thread(error: &io::Error) -> Error {
    Error::new(rpc::LIMIT, format!("the server cannot start a thread: {error}"))
}
