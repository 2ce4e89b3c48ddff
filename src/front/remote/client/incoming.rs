//! Reads a server's messages, and joins those that come in parts.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::front::remote::wire::messages::Part;
use crate::front::remote::wire::{Lines, ReceivedLine, rpc};
use crate::os::socket::Socket;

pub(super) struct Incoming {
    lines: Lines<Socket>,
    /// The parts so far. A reply may come between two of them.
    parts: String,
}

pub(super) enum Message {
    Notification { method: String, params: Box<RawValue> },
    Result { id: u64, result: Box<RawValue> },
    Error { id: Option<u64>, error: rpc::Error },
}

#[derive(Deserialize)]
struct Members {
    id: Option<u64>,
    method: Option<String>,
    params: Option<Box<RawValue>>,
    result: Option<Box<RawValue>>,
    error: Option<rpc::Error>,
}

impl Incoming {
    pub fn new(socket: Socket) -> Self {
        Self { lines: Lines::new(socket), parts: String::new() }
    }

    /// `None` once the server has hung up.
    pub fn next(&mut self) -> Result<Option<Message>, String> {
        loop {
            let message = match self.lines.next() {
                Some(ReceivedLine::Whole(line)) => parse(&line)?,
                Some(ReceivedLine::TooLong) => return Err(strange("it is longer than the limit of 16 MiB")),
                Some(ReceivedLine::Unfinished(_)) | None => return Ok(None),
            };
            match message {
                Message::Notification { method, params } if method == "part" => {
                    let Part { text, last } = read(&params)?;
                    self.parts += &text;
                    if last {
                        return parse(std::mem::take(&mut self.parts).as_bytes()).map(Some);
                    }
                }
                whole => return Ok(Some(whole)),
            }
        }
    }
}

fn parse(line: &[u8]) -> Result<Message, String> {
    match serde_json::from_slice(line).map_err(strange)? {
        Members { method: Some(method), params: Some(params), .. } => Ok(Message::Notification { method, params }),
        Members { id: Some(id), result: Some(result), .. } => Ok(Message::Result { id, result }),
        Members { id, error: Some(error), .. } => Ok(Message::Error { id, error }),
        _ => Err(strange("it is neither a reply nor a notification")),
    }
}

pub(super) fn read<T: DeserializeOwned>(json: &RawValue) -> Result<T, String> {
    serde_json::from_str(json.get()).map_err(strange)
}

pub(super) fn strange(why: impl std::fmt::Display) -> String {
    let version = env!("CARGO_PKG_VERSION");
    format!("the server sent a message that moonshell {version} cannot read; is it of another version? ({why})")
}
