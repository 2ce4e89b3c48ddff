//! The envelope of JSON-RPC 2.0.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

pub(crate) const PARSE_ERROR: i32 = -32700;
pub(crate) const INVALID_REQUEST: i32 = -32600;
pub(crate) const METHOD_NOT_FOUND: i32 = -32601;
pub(crate) const INVALID_PARAMS: i32 = -32602;
pub(crate) const LIMIT: i32 = -32000;
/// The session has ended, or the server is stopping.
pub(crate) const ENDED: i32 = -32001;
pub(crate) const REFUSED: i32 = -32002;

/// A reply repeats the id, and must stay within the limit of a message itself.
const LONGEST_ID: usize = 1024;

/// An error may quote what it was sent.
const LONGEST_ERROR: usize = 300;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Error {
    pub code: i32,
    pub message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<serde_json::Value>,
}

impl Error {
    pub fn new(code: i32, message: impl Into<String>) -> Self {
        let mut message = message.into();
        message.truncate(message.floor_char_boundary(LONGEST_ERROR));
        Self { code, message, data: None }
    }

    pub fn reply_to(&self, id: &str) -> String {
        format!(r#"{{"jsonrpc":"2.0","id":{id},"error":{}}}"#, encode(self))
    }
}

/// A request, or without an id a notification.
pub(crate) struct Call<'a> {
    /// As it was written, so that the reply has it exactly.
    pub id: Option<&'a str>,
    pub method: String,
    params: &'a str,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Members<'a> {
    #[serde(borrow, deserialize_with = "as_written")]
    jsonrpc: Option<&'a str>,
    #[serde(borrow, deserialize_with = "as_written")]
    id: Option<&'a str>,
    #[serde(borrow, deserialize_with = "as_written")]
    method: Option<&'a str>,
    #[serde(borrow, deserialize_with = "as_written")]
    params: Option<&'a str>,
}

/// Tells a member that is null from one that is missing.
fn as_written<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<&'de str>, D::Error> {
    <&RawValue>::deserialize(deserializer).map(|raw| Some(raw.get()))
}

impl<'a> Call<'a> {
    /// For what is JSON but no request, gives the id to answer to and the error.
    pub fn read(json: &'a RawValue) -> Result<Self, (&'a str, Error)> {
        let invalid = |id: Option<&'a str>, why: &str| {
            Err((id.unwrap_or("null"), Error::new(INVALID_REQUEST, format!("invalid request: {why}"))))
        };
        let members = Some(json.get()).filter(|json| json.starts_with('{')).map(serde_json::from_str);
        let Some(Ok(Members { jsonrpc, id, method, params })) = members else {
            return invalid(None, "it must be an object that has each member once");
        };
        if id.is_some_and(|id| id.starts_with(['{', '[', 't', 'f'])) {
            return invalid(None, "'id' must be a string, a number or null");
        }
        if id.is_some_and(|id| id.len() > LONGEST_ID) {
            return invalid(None, "'id' is longer than the limit of 1 KiB");
        }
        let string = |member: Option<&str>| serde_json::from_str::<String>(member?).ok();
        match (string(jsonrpc).as_deref(), string(method), params.unwrap_or("{}")) {
            (Some("2.0"), Some(method), params) if params.starts_with(['{', '[']) => Ok(Self { id, method, params }),
            (Some("2.0"), Some(_), _) => invalid(id, "'params' must be an object or an array"),
            (Some("2.0"), None, _) => invalid(id, "'method' must be a string"),
            _ => invalid(id, r#"'jsonrpc' must be "2.0""#),
        }
    }

    /// By name, or by position in the order of the fields.
    pub fn params<T: DeserializeOwned>(&self) -> Result<T, Error> {
        serde_json::from_str(self.params).map_err(|error| self.bad_params(error))
    }

    pub fn bad_params(&self, why: impl std::fmt::Display) -> Error {
        Error::new(INVALID_PARAMS, format!("invalid params for '{}': {why}", self.method))
    }
}

pub(crate) fn result(id: &str, result: &impl Serialize) -> String {
    format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{}}}"#, encode(result))
}

pub(crate) fn notification(method: &str, params: &impl Serialize) -> String {
    format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{}}}"#, encode(params))
}

/// Only a path that is not Unicode cannot be written. The other end refuses the null, and says so.
pub(crate) fn encode(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_else(|_| "null".to_owned())
}

pub(crate) fn request(id: u64, method: &str, params: &impl Serialize) -> String {
    format!(r#"{{"jsonrpc":"2.0","id":{id},"method":"{method}","params":{}}}"#, encode(params))
}
