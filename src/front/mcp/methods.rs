//! What each of the client's messages does.

use serde_json::{Value as Json, json};

use super::calls::Calls;
use super::log;
use super::message::{Message, Params};
use super::output::Output;
use super::revision::{Owed, Peer, Revision, invalid_params};
use super::selection::{Selection, listed};
use crate::command::{Catalog, ToolCall, did_you_mean, quoted};
use crate::front::remote::wire::rpc::{self, Error};
use crate::link::Stop;
use crate::text::visible;

const SUBSCRIPTION: &str = "io.modelcontextprotocol/subscriptionId";
const LIST_CHANGED: &str = "notifications/tools/list_changed";
const MOST_SUBSCRIPTIONS: usize = 256;

pub(super) struct Server {
    pub output: Output,
    pub calls: Calls,
    selection: Selection,
    /// With only the selected tools.
    catalog: Option<Catalog>,
    handshake: Option<Peer>,
    /// Each `subscriptions/listen`, and whether it wants to hear of the tools.
    subscriptions: Vec<(Owed, bool)>,
}

impl Server {
    pub fn new(output: Output, calls: Calls, selection: Selection) -> Self {
        Self { output, calls, selection, catalog: None, handshake: None, subscriptions: Vec::new() }
    }

    pub fn knows_tools(&self) -> bool {
        self.catalog.is_some()
    }

    pub fn set_tools(&mut self, mut catalog: Catalog) {
        for pattern in self.selection.unmatched(&catalog.tools).filter(|_| !self.knows_tools()) {
            log(format!("warning: --only '{}' matches no tool\n", visible(pattern)).as_bytes());
        }
        catalog.tools.retain(|tool| self.selection.includes(tool));
        let version = if catalog.version.is_empty() { "0" } else { &catalog.version };
        self.output.server_info = json!({ "name": catalog.name, "version": version });
        let has_changed = self.catalog.as_ref().is_some_and(|known| known.tools != catalog.tools);
        self.catalog = Some(catalog);
        if !has_changed {
            return;
        }
        if self.handshake.is_some() {
            self.output.notify(LIST_CHANGED, &json!({}));
        }
        for (owed, _) in self.subscriptions.iter().filter(|(_, wants_tools)| *wants_tools) {
            self.output.notify(LIST_CHANGED, &json!({ "_meta": { SUBSCRIPTION: owed.id } }));
        }
    }

    pub fn end_subscriptions(&mut self) {
        for (owed, _) in self.subscriptions.drain(..) {
            self.output.respond(&owed, json!({ "_meta": { SUBSCRIPTION: owed.id } }));
        }
    }

    pub fn handle(&mut self, message: Message, bytes: usize) {
        match message {
            Message::Wrong(reply) => self.output.send(reply),
            Message::Request { id, method, params } => {
                if let Err(error) = self.request(&id, &method, params, bytes) {
                    self.output.send(error.reply_to(&id.to_string()));
                }
            }
            Message::Response { id, result } => {
                if let Some(call) = self.calls.asking(&id).filter(|call| call.owed.is_some()) {
                    call.answer(Some(&result), &self.output);
                }
            }
            Message::Notification { method, params } if method == "notifications/cancelled" => {
                let id = params.get("requestId").unwrap_or(&Json::Null);
                self.subscriptions.retain(|(owed, _)| owed.id != *id);
                if let Some(call) = self.calls.owing(id) {
                    call.cancel(Stop::Interrupt, &self.output);
                }
            }
            Message::Notification { .. } => {}
        }
    }

    fn request(&mut self, id: &Json, method: &str, params: Params, bytes: usize) -> Result<(), Error> {
        if self.calls.owing(id).is_some() || self.subscriptions.iter().any(|(owed, _)| owed.id == *id) {
            return Err(Error::new(rpc::INVALID_REQUEST, "invalid request: a request with this id is under way"));
        }
        let peer = match method {
            "initialize" => *self.handshake.insert(Peer::of_handshake(&params)?),
            // It may come before the handshake.
            "ping" => Peer::of_request(&params, Some(Peer { revision: Revision::November2025, elicits: false }))?,
            "server/discover" | "subscriptions/listen" => Peer::of_request(&params, None)?,
            "tools/list" | "tools/call" => Peer::of_request(&params, self.handshake)?,
            _ => return Err(Error::new(rpc::METHOD_NOT_FOUND, format!("method not found: {}", quoted(method)))),
        };
        let owed = Owed::new(id.clone(), peer, &params);
        let mut result = match method {
            "tools/call" => return self.call(owed, params, bytes),
            "subscriptions/listen" => return self.listen(owed, &params),
            "tools/list" => self.list(&params)?,
            "initialize" => self.introduce(json!({
                "protocolVersion": peer.revision.name(),
                "serverInfo": self.output.server_info,
            })),
            "server/discover" => self.introduce(json!({ "supportedVersions": Revision::names() })),
            _ => json!({}),
        };
        // A reload may change either at any time.
        if matches!(method, "server/discover" | "tools/list") && !peer.revision.has_handshake() {
            (result["ttlMs"], result["cacheScope"]) = (json!(0), json!("private"));
        }
        self.output.respond(&owed, result);
        Ok(())
    }

    fn introduce(&self, mut result: Json) -> Json {
        result["capabilities"] = json!({ "tools": { "listChanged": true } });
        if let Some(catalog) = self.catalog.as_ref().filter(|catalog| !catalog.description.is_empty()) {
            result["instructions"] = json!(catalog.description);
        }
        result
    }

    fn list(&self, params: &Params) -> Result<Json, Error> {
        if params.get("cursor").is_some_and(|cursor| !cursor.is_null()) {
            return Err(invalid_params("the list is one page, so it has no 'cursor'"));
        }
        Ok(json!({ "tools": self.catalog.iter().flat_map(|catalog| &catalog.tools).map(listed).collect::<Json>() }))
    }

    fn listen(&mut self, owed: Owed, params: &Params) -> Result<(), Error> {
        let wanted = params.get("notifications").filter(|wanted| wanted.is_object());
        let wants_tools =
            wanted.ok_or_else(|| invalid_params("'notifications' must be an object"))?["toolsListChanged"] == true;
        if self.subscriptions.len() >= MOST_SUBSCRIPTIONS {
            let why = format!("the limit of {MOST_SUBSCRIPTIONS} subscriptions is reached");
            return Err(Error::new(rpc::INVALID_REQUEST, why));
        }
        let granted = if wants_tools { json!({ "toolsListChanged": true }) } else { json!({}) };
        let params = json!({ "_meta": { SUBSCRIPTION: owed.id }, "notifications": granted });
        self.output.notify("notifications/subscriptions/acknowledged", &params);
        self.subscriptions.push((owed, wants_tools));
        Ok(())
    }

    fn call(&mut self, owed: Owed, mut params: Params, bytes: usize) -> Result<(), Error> {
        let Some(Json::String(name)) = params.remove("name") else {
            return Err(invalid_params("'name' must be a string"));
        };
        let arguments = match params.remove("arguments").unwrap_or_default() {
            Json::Object(arguments) => arguments,
            Json::Null => Params::new(),
            _ => return Err(invalid_params("'arguments' must be an object")),
        };
        let tool = ToolCall { name, arguments, read_only: self.selection.read_only };
        if let Some(state) = params.get("requestState").filter(|state| !state.is_null()) {
            let call = self.calls.asking(state).filter(|call| call.owed.is_none() && call.tool == tool);
            let call =
                call.ok_or_else(|| invalid_params("the 'requestState' is used up, expired or another call's"))?;
            call.resume(owed, params.get("inputResponses"), &self.output);
            return Ok(());
        }
        let names = || self.catalog.iter().flat_map(|catalog| &catalog.tools).map(|tool| tool.name.as_str());
        if names().all(|name| name != tool.name) {
            let name = &tool.name[..tool.name.floor_char_boundary(100)];
            let why = format!("unknown tool {}{}", quoted(name), did_you_mean(name, names()));
            return Err(Error::new(rpc::INVALID_PARAMS, why));
        }
        self.calls.add(tool, bytes, owed, &self.output);
        Ok(())
    }
}
