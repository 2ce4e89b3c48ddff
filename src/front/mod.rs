//! What faces a user or a client. Each front serves one session through a [`Link`](crate::link::Link).

#[cfg(feature = "cli")]
pub(crate) mod mcp;
#[cfg(feature = "remote")]
pub(crate) mod remote;
pub(crate) mod stdio;
#[cfg(feature = "terminal")]
pub(crate) mod terminal;
