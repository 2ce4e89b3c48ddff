//! The protocol's revisions, and what a client can do. The current one tells both in each request, the older ones once.

use serde_json::{Value as Json, json};

use super::message::{Params, is_id};
use crate::front::remote::wire::rpc::{self, Error};

const VERSION: &str = "io.modelcontextprotocol/protocolVersion";
const CAPABILITIES: &str = "io.modelcontextprotocol/clientCapabilities";
const UNSUPPORTED_VERSION: i32 = -32022;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Revision {
    July2026,
    November2025,
    June2025,
}

impl Revision {
    const ALL: [Self; 3] = [Self::July2026, Self::November2025, Self::June2025];

    pub fn name(self) -> &'static str {
        match self {
            Self::July2026 => "2026-07-28",
            Self::November2025 => "2025-11-25",
            Self::June2025 => "2025-06-18",
        }
    }

    pub fn names() -> [&'static str; 3] {
        Self::ALL.map(Self::name)
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|revision| revision.name() == name)
    }

    /// Whether it begins with `initialize`, and lets the server make requests.
    pub fn has_handshake(self) -> bool {
        self != Self::July2026
    }
}

#[derive(Clone, Copy)]
pub(super) struct Peer {
    pub revision: Revision,
    /// It puts questions to a person.
    pub elicits: bool,
}

impl Peer {
    fn new(revision: Revision, capabilities: &Json) -> Self {
        let modes = capabilities["elicitation"].as_object();
        Self { revision, elicits: modes.is_some_and(|modes| modes.contains_key("form") || !modes.contains_key("url")) }
    }

    /// A client that asks for an unknown revision is offered the latest that has a handshake.
    pub fn of_handshake(params: &Params) -> Result<Self, Error> {
        let wanted = params.get("protocolVersion").and_then(Json::as_str);
        let wanted = wanted.ok_or_else(|| invalid_params("'protocolVersion' must be a string"))?;
        let revision = Revision::named(wanted).filter(|revision| revision.has_handshake());
        Ok(Self::new(revision.unwrap_or(Revision::November2025), params.get("capabilities").unwrap_or(&Json::Null)))
    }

    pub fn of_request(params: &Params, handshake: Option<Self>) -> Result<Self, Error> {
        let meta = params.get("_meta").unwrap_or(&Json::Null);
        let Some(wanted) = meta[VERSION].as_str() else {
            return handshake
                .ok_or_else(|| invalid_params(format!("give '{VERSION}' in '_meta', or 'initialize' first")));
        };
        match (Revision::named(wanted), handshake) {
            (Some(Revision::July2026), _) if meta[CAPABILITIES].is_object() => {
                Ok(Self::new(Revision::July2026, &meta[CAPABILITIES]))
            }
            (Some(Revision::July2026), _) => Err(invalid_params(format!("'_meta' lacks '{CAPABILITIES}'"))),
            (Some(_), Some(peer)) => Ok(peer),
            (Some(_), None) => Err(invalid_params(format!("revision {wanted} begins with 'initialize'"))),
            (None, _) => {
                let requested = &wanted[..wanted.floor_char_boundary(100)];
                let data = Some(json!({ "supported": Revision::names(), "requested": requested }));
                Err(Error { data, ..Error::new(UNSUPPORTED_VERSION, "unsupported protocol version") })
            }
        }
    }
}

/// A request that is owed a response.
pub(super) struct Owed {
    pub id: Json,
    pub peer: Peer,
    pub progress_token: Option<Json>,
}

impl Owed {
    pub fn new(id: Json, peer: Peer, params: &Params) -> Self {
        let token = params.get("_meta").map(|meta| &meta["progressToken"]);
        Self { id, peer, progress_token: token.filter(|token| is_id(token)).cloned() }
    }
}

pub(super) fn invalid_params(why: impl std::fmt::Display) -> Error {
    Error::new(rpc::INVALID_PARAMS, format!("invalid params: {why}"))
}
