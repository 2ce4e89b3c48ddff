//! Reads what a client sends.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use serde_json::{Map, Value as Json};

use crate::front::remote::wire::ReceivedLine;
use crate::front::remote::wire::rpc::{self, Call, Error};

pub(crate) type Params = Map<String, Json>;

pub(crate) enum Message {
    Request {
        id: Json,
        method: String,
        params: Params,
    },
    Notification {
        method: String,
        params: Params,
    },
    /// Answers a request of ours. An error has a null `result`.
    Response {
        id: Json,
        result: Json,
    },
    /// The error that is owed, as a whole message.
    Wrong(String),
}

#[derive(Deserialize)]
struct Response {
    #[serde(default)]
    id: Json,
    method: Option<IgnoredAny>,
    result: Option<Json>,
    error: Option<IgnoredAny>,
}

/// `None` where there is nothing to do or to answer.
pub(crate) fn read(line: &ReceivedLine) -> Option<Message> {
    let wrong = |id: &str, error: Error| Some(Message::Wrong(error.reply_to(id)));
    let invalid = |why: &str| wrong("null", Error::new(rpc::INVALID_REQUEST, format!("invalid request: {why}")));
    let (ReceivedLine::Whole(bytes) | ReceivedLine::Unfinished(bytes)) = line else {
        return invalid("the message is longer than the limit of 16 MiB");
    };
    if bytes.trim_ascii().is_empty() {
        return None;
    }
    let json: &RawValue = match serde_json::from_slice(bytes) {
        Ok(json) => json,
        Err(error) => return wrong("null", Error::new(rpc::PARSE_ERROR, format!("parse error: {error}"))),
    };
    let call = match Call::read(json) {
        Ok(call) => call,
        Err((id, error)) => return response(json).or_else(|| wrong(id, error)),
    };
    let params = call.params::<Params>();
    let Some(written) = call.id else {
        return Some(Message::Notification { params: params.ok()?, method: call.method });
    };
    match (serde_json::from_str::<Json>(written).unwrap_or_default(), params) {
        (id, _) if !is_id(&id) => invalid("'id' must be a string or an integer"),
        (id, Ok(params)) => Some(Message::Request { id, method: call.method, params }),
        (_, Err(error)) => wrong(written, error),
    }
}

/// Progress tokens have the same form.
pub(super) fn is_id(json: &Json) -> bool {
    json.is_string() || json.is_i64() || json.is_u64()
}

fn response(json: &RawValue) -> Option<Message> {
    let object = Some(json.get()).filter(|json| json.starts_with('{'))?;
    let Response { id, method, result, error } = serde_json::from_str(object).ok()?;
    let is_response = method.is_none() && (result.is_some() || error.is_some());
    is_response.then(|| Message::Response { id, result: result.unwrap_or_default() })
}
