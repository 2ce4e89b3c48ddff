//! A JSON-RPC client that shares no code with the product.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::support::socket::{self, Socket};

pub struct Client {
    pub socket: Socket,
    lines: BufReader<Socket>,
    last_id: u64,
    /// The text of the `output` notifications so far.
    pub output: String,
}

pub fn request(id: impl Into<Value>, method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": id.into(), "method": method, "params": params })
}

impl Client {
    pub fn connect(path: &Path) -> Self {
        let socket = socket::connect(path).unwrap();
        Self { lines: BufReader::new(socket.try_clone().unwrap()), socket, last_id: 0, output: String::new() }
    }

    pub fn write(&mut self, line: impl AsRef<[u8]>) -> &mut Self {
        self.socket.write_all(&[line.as_ref(), b"\n"].concat()).unwrap();
        self
    }

    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.write(request(self.last_id, method, params).to_string()).last_id
    }

    /// Empty once the server has hung up.
    pub fn line(&mut self) -> String {
        let mut line = String::new();
        self.lines.read_line(&mut line).unwrap();
        assert!(line.len() <= (16 << 20) + 1, "a message of {} bytes", line.len());
        line
    }

    #[track_caller]
    fn until(&mut self, holds: impl Fn(&Value, &str) -> bool) -> Value {
        loop {
            let message: Value = serde_json::from_str(&self.line()).expect("the server hung up");
            if message["method"] == "output" {
                self.output += message["params"]["text"].as_str().unwrap();
            }
            if holds(&message, &self.output) {
                return message;
            }
        }
    }

    /// The next reply, or batch of them.
    #[track_caller]
    pub fn reply(&mut self) -> Value {
        self.until(|message, _| message.get("method").is_none())
    }

    #[track_caller]
    pub fn reply_to(&mut self, id: u64) -> Value {
        self.until(|message, _| message["id"] == id)
    }

    /// The params of the next notification with this method.
    #[track_caller]
    pub fn hears(&mut self, method: &str) -> Value {
        self.until(|message, _| message["method"] == method)["params"].take()
    }

    #[track_caller]
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut reply = self.reply_to(id);
        assert!(reply.get("error").is_none(), "{reply}");
        reply["result"].take()
    }

    #[track_caller]
    pub fn refused(&mut self, method: &str, params: Value, code: i32, why: &str) {
        let id = self.send(method, params);
        assert_error(&self.reply_to(id), code, why);
    }

    #[track_caller]
    pub fn run(&mut self, line: &str) -> Value {
        self.call("run", json!({ "line": line }))
    }

    /// Starts a line, and returns its id once it has printed `text`.
    #[track_caller]
    pub fn begin(&mut self, line: &str, text: &str) -> u64 {
        self.output.clear();
        let id = self.send("run", json!({ "line": line }));
        self.until(|_, output| output.contains(text));
        id
    }
}

#[track_caller]
pub fn assert_error(reply: &Value, code: i32, why: &str) {
    let message = reply["error"]["message"].as_str().unwrap_or_default();
    assert!(reply["error"]["code"] == code && message.contains(why) && reply.get("result").is_none(), "{reply}");
}
