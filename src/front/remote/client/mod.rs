//! Connects to a server and shakes hands. The session that follows is a [`RemoteLink`].

mod events;
mod incoming;
mod link;

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use incoming::{Incoming, Message};
use link::RemoteLink;
use serde::de::DeserializeOwned;

use super::wire::messages::{Hello, Nothing, Open, PROTOCOL, REGISTRY_FORMAT};
use super::wire::{Outlet, rpc};
use crate::link::SessionOptions;
use crate::os::socket;

/// A busy script delays the first answer by far less than this.
const SLOW: Duration = Duration::from_secs(3);

/// A connection that has no session yet.
pub(crate) struct Client {
    outlet: Arc<Outlet>,
    incoming: Incoming,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ConnectError {
    #[error("no server is listening there")]
    Absent,
    /// It hung up, or said that it is on its way out.
    #[error("the server is stopping")]
    Stopping,
    /// The session was asked for with options that the server finds wrong.
    #[error("{0}")]
    WrongOptions(String),
    #[error("{0}")]
    Failed(String),
}

impl From<io::Error> for ConnectError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::ConnectionRefused => Self::Absent,
            ErrorKind::ConnectionReset => Self::Stopping,
            _ => Self::Failed(error.to_string()),
        }
    }
}

#[derive(serde::Deserialize)]
struct Version {
    protocol: u32,
}

impl Client {
    /// Waits for as long as the server takes, and calls `if_slow` if that is long.
    pub fn connect(path: &Path, if_slow: impl FnOnce()) -> Result<(Self, Hello), ConnectError> {
        // A server can have its client run a program, so it must be the user's own.
        let socket = socket::connect(path)?;
        let mut client = Self { incoming: Incoming::new(socket.try_clone()?), outlet: Outlet::new(socket) };
        client.outlet.send(rpc::request(0, "hello", &Nothing {}));
        if !client.outlet.socket.await_message(SLOW) {
            if_slow();
        }
        let hello: serde_json::Value = client.result()?;
        let strange = |error| ConnectError::Failed(incoming::strange(error));
        match serde::Deserialize::deserialize(&hello).map_err(strange)? {
            Version { protocol: PROTOCOL } => Ok((client, serde_json::from_value(hello).map_err(strange)?)),
            Version { protocol } => Err(ConnectError::Failed(format!(
                "the server speaks version {protocol} of the protocol, and this moonshell version {PROTOCOL}"
            ))),
        }
    }

    /// For a command line with no options to check, the run follows without a wait for the answer, and a refusal is
    /// the link's fault.
    pub fn open(mut self, options: SessionOptions, app_options: Vec<String>) -> Result<Arc<RemoteLink>, ConnectError> {
        let has_prompt = options.facts.interactive;
        let waits = has_prompt || options.facts.agent || !app_options.is_empty();
        let options = SessionOptions { omit_values: !options.facts.agent, ..options };
        let open = Open { options, registry_format: has_prompt.then_some(REGISTRY_FORMAT), app_options };
        self.outlet.send(rpc::request(0, "open", &open));
        if waits {
            let Nothing {} = self.result()?;
        }
        Ok(Arc::new(RemoteLink::new(self.outlet, self.incoming, has_prompt)))
    }

    fn result<T: DeserializeOwned>(&mut self) -> Result<T, ConnectError> {
        loop {
            match self.incoming.next().map_err(ConnectError::Failed)?.ok_or(ConnectError::Stopping)? {
                Message::Result { result, .. } => return incoming::read(&result).map_err(ConnectError::Failed),
                Message::Error { error, .. } if error.code == rpc::ENDED => return Err(ConnectError::Stopping),
                Message::Error { error, .. } if error.code == rpc::INVALID_PARAMS => {
                    return Err(ConnectError::WrongOptions(error.message));
                }
                Message::Error { error, .. } => return Err(ConnectError::Failed(error.message)),
                Message::Notification { .. } => {}
            }
        }
    }
}
