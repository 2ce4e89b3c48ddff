//! Fuzzes the reading of an MCP client's messages, and of a tool's arguments.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| moonshell::fuzzing::mcp(input));
