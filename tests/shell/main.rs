//! Tests of the product from outside: the binary through pipes, terminals and sockets, and the library's public API.
#![cfg(feature = "cli")]

mod support;

mod compose;
mod core;
mod display;
mod embedding;
mod http;
mod live;
mod mcp;
mod remote;
mod soak;
mod terminal;
mod tools;
#[cfg(windows)]
mod windows;
