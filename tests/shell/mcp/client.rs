//! A client that speaks raw JSON-RPC to `moonshell mcp`.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};

use serde_json::{Value, json};

use crate::support::app::App;
use crate::support::{PATIENCE, eventually};

pub const CURRENT: &str = "2026-07-28";
pub const REVISIONS: [&str; 3] = [CURRENT, "2025-11-25", "2025-06-18"];

pub struct Client {
    pub process: Child,
    input: Option<ChildStdin>,
    lines: Receiver<String>,
    revision: &'static str,
    capabilities: Value,
    last_id: u64,
}

impl Client {
    /// Its standard error goes to the file `mcp.err`. Nothing is sent yet.
    pub fn start(app: &App, words: &[&str]) -> Self {
        let mut command = app.command();
        command.arg("mcp").args(words).env("TOKEN", "hunter2").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.stderr(File::create(app.path("mcp.err")).unwrap()).spawn().unwrap();
        let (output, (sender, lines)) = (BufReader::new(process.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
        Self { input: process.stdin.take(), process, lines, revision: CURRENT, capabilities: json!({}), last_id: 0 }
    }

    pub fn of(app: &App) -> Self {
        Self::start(app, &["app.lua"])
    }

    pub fn speaking(mut self, revision: &'static str, capabilities: Value) -> Self {
        (self.revision, self.capabilities) = (revision, capabilities.clone());
        if revision != CURRENT {
            let reply = self.ask("initialize", json!({ "protocolVersion": revision, "capabilities": capabilities }));
            assert_eq!(reply["result"]["protocolVersion"], revision);
            self.write(json!({ "jsonrpc": "2.0", "method": "notifications/initialized" }));
        }
        self
    }

    pub fn write(&mut self, line: impl std::fmt::Display) {
        self.input.as_mut().unwrap().write_all(format!("{line}\n").as_bytes()).unwrap();
    }

    /// Gives the request's id.
    pub fn send(&mut self, method: &str, mut params: Value) -> u64 {
        if self.revision == CURRENT {
            params["_meta"]["io.modelcontextprotocol/protocolVersion"] = json!(CURRENT);
            params["_meta"]["io.modelcontextprotocol/clientCapabilities"] = self.capabilities.clone();
        }
        self.last_id += 1;
        self.write(json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    #[track_caller]
    pub fn next(&mut self) -> Value {
        let message: Value = serde_json::from_str(&self.lines.recv_timeout(PATIENCE).unwrap()).unwrap();
        assert_eq!(message["jsonrpc"], "2.0");
        message
    }

    /// The response must be the next message.
    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let (id, reply) = (self.send(method, params), self.next());
        assert_eq!(reply["id"], id, "{reply}");
        reply
    }

    pub fn begin(&mut self, name: &str) -> u64 {
        self.send("tools/call", json!({ "name": name }))
    }

    #[track_caller]
    pub fn call(&mut self, name: &str, arguments: Value) -> Value {
        let mut reply = self.ask("tools/call", json!({ "name": name, "arguments": arguments }));
        assert!(reply["result"].is_object(), "{reply}");
        reply["result"].take()
    }

    #[track_caller]
    pub fn value(&mut self, name: &str, arguments: Value) -> Value {
        let mut result = self.call(name, arguments);
        assert_eq!(result["isError"], false, "{result}");
        result["structuredContent"]["value"].take()
    }

    /// The text of a call that must fail.
    #[track_caller]
    pub fn failure(&mut self, name: &str, arguments: Value) -> String {
        let result = self.call(name, arguments);
        assert_eq!(result["isError"], true, "{result}");
        text(&result).to_owned()
    }

    pub fn tools(&mut self) -> Vec<Value> {
        self.ask("tools/list", json!({}))["result"]["tools"].as_array().unwrap().clone()
    }

    pub fn names(&mut self) -> Vec<String> {
        self.tools().iter().map(|tool| tool["name"].as_str().unwrap().to_owned()).collect()
    }

    pub fn cancel(&mut self, id: u64) {
        self.write(json!({ "jsonrpc": "2.0", "method": "notifications/cancelled", "params": { "requestId": id } }));
    }

    /// Closes its input, and gives its status.
    #[track_caller]
    pub fn leave(&mut self) -> Option<i32> {
        self.input = None;
        self.ends()
    }

    #[track_caller]
    pub fn ends(&mut self) -> Option<i32> {
        eventually("the server ends", || self.process.try_wait().unwrap().is_some());
        self.process.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

pub fn text(result: &Value) -> &str {
    result["content"][0]["text"].as_str().unwrap()
}
