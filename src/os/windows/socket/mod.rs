//! Named pipes, which stand in for Unix sockets.

mod listener;
mod name;
mod overlapped;
mod security;
mod stream;

#[cfg(feature = "cli")]
mod client;

#[cfg(feature = "cli")]
pub(crate) use client::{connect, names_socket};
pub(crate) use listener::{Claim, Listener, listen};
#[cfg(feature = "cli")]
pub(super) use name::LONGEST_PATH;
pub(crate) use stream::Socket;
