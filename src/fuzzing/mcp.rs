//! An MCP client's messages, and a tool's arguments.

use serde_json::value::RawValue;

use super::line::VOCABULARY;
use crate::command::{Presets, bind};
use crate::front::mcp::message::{self, Message};
use crate::front::remote::wire::Lines;

/// Reads each line as a message, and as the arguments of every tool.
pub fn mcp(input: &[u8]) {
    for line in Lines::new(input) {
        if let Some(Message::Wrong(reply)) = message::read(&line) {
            assert!(serde_json::from_str::<&RawValue>(&reply).is_ok() && !reply.contains('\n'), "{reply}");
        }
    }
    let Ok(given) = serde_json::from_slice(input) else { return };
    for tool in VOCABULARY.registry.tools() {
        if let Ok(arguments) = tool.arguments(&VOCABULARY, &given) {
            let reading = tool.read(&VOCABULARY, &arguments);
            assert_eq!(VOCABULARY.check_raw_text(&reading), Ok(()));
            _ = bind(&reading, Presets::default());
        }
    }
}
