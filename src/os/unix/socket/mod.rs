//! Unix sockets that only their own user can open.

#[cfg(feature = "cli")]
mod client;
pub(super) mod file;
mod listener;
pub(super) mod peer;
mod stream;

#[cfg(feature = "cli")]
pub(crate) use client::{connect, names_socket};
pub(crate) use listener::{Claim, Listener, listen};
pub(crate) use stream::Socket;
