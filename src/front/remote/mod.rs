//! Sessions over a socket, in the JSON-RPC protocol of docs/protocol.md.
//!
//! The [`server`] turns messages into a session's requests and its events into messages. The `client` does the reverse,
//! and so is a [`Link`](crate::link::Link) on which the ordinary fronts run.

#[cfg(feature = "cli")]
mod client;
mod server;
pub(crate) mod wire;

#[cfg(feature = "cli")]
pub(crate) use client::{Client, ConnectError};
pub(crate) use server::{Idle, Server};
#[cfg(feature = "cli")]
pub(crate) use wire::{
    Surroundings,
    messages::{Hello, Spelling},
};
