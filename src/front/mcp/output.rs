//! Writes to the client.

use std::cell::Cell;
use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::revision::Owed;
use crate::front::remote::wire::rpc;
use crate::front::stdio::Lifecycle;
use crate::os::stream::RawStream;

pub(super) struct Output {
    stream: RawStream,
    lifecycle: Arc<Lifecycle>,
    /// The app's name and version.
    pub server_info: Json,
    last_request: Cell<u64>,
    is_broken: Cell<bool>,
}

impl Output {
    pub fn new(stream: RawStream, lifecycle: Arc<Lifecycle>) -> Self {
        Self { stream, lifecycle, server_info: Json::Null, last_request: Cell::new(0), is_broken: Cell::new(false) }
    }

    /// The client reads no more.
    pub fn is_broken(&self) -> bool {
        self.is_broken.get()
    }

    pub fn send(&self, mut message: String) {
        message.push('\n');
        if !self.is_broken() && self.stream.write_all(message.as_bytes(), &self.lifecycle.impatient).is_err() {
            self.is_broken.set(true);
        }
    }

    pub fn respond(&self, owed: &Owed, mut result: Json) {
        if !owed.peer.revision.has_handshake() {
            if result.get("resultType").is_none() {
                result["resultType"] = json!("complete");
            }
            result["_meta"]["io.modelcontextprotocol/serverInfo"] = self.server_info.clone();
        }
        self.send(rpc::result(&owed.id.to_string(), &result));
    }

    pub fn notify(&self, method: &str, params: &Json) {
        self.send(rpc::notification(method, params));
    }

    /// Gives the request's id.
    pub fn request(&self, method: &str, params: &Json) -> Json {
        self.last_request.update(|id| id + 1);
        self.send(rpc::request(self.last_request.get(), method, params));
        self.last_request.get().into()
    }
}
