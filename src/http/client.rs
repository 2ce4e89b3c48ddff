//! Runs each request on a thread of its own, since ureq blocks.

use std::sync::Arc;

use super::agents::Agents;
use super::request::Request;
use super::response::Response;
use super::watch::{Received, Watch};
use super::{connection, exchange};
use crate::task::{Receiver, channel};

/// Its requests share their connections.
#[derive(Clone, Default)]
pub(crate) struct Client(Arc<Agents>);

/// A request under way. Dropping it closes the connection and removes an unfinished file.
pub(crate) struct Transfer {
    watch: Arc<Watch>,
    result: Receiver<Result<Response, String>>,
}

impl Client {
    pub fn start(&self, request: Request) -> Result<Transfer, String> {
        let (agents, watch, (sender, result)) = (self.0.clone(), Arc::<Watch>::default(), channel());
        let transfer = Transfer { watch: watch.clone(), result };
        let work = move || {
            connection::heed(watch.clone());
            sender.send(exchange::run(&agents, request, &watch));
        };
        let started = std::thread::Builder::new().name("http".into()).spawn(work);
        started.map(|_| transfer).map_err(|error| format!("cannot start a thread: {error}"))
    }
}

impl Transfer {
    pub async fn finished(&self) -> Result<Response, String> {
        self.result.receive().await.unwrap_or_else(|| Err("the HTTP client failed".to_owned()))
    }

    /// `None` until a body begins to go to a file.
    pub fn received(&self) -> Option<Received> {
        *self.watch.received.lock()
    }
}

impl Drop for Transfer {
    fn drop(&mut self) {
        self.watch.stop();
    }
}
