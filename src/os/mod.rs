//! What differs between operating systems, behind portable functions.

#[cfg(feature = "terminal")]
pub(crate) mod job;
pub(crate) mod nudge;
pub(crate) mod signals;
pub(crate) mod stream;
#[cfg(feature = "terminal")]
pub(crate) mod takeover;
#[cfg(feature = "terminal")]
pub(crate) mod tty;

pub(crate) use signals::reraise;
