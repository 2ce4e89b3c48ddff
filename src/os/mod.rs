//! What differs between operating systems, behind portable functions.

pub(crate) mod bytes;
pub(crate) mod ctrl_c;
#[cfg(feature = "cli")]
pub(crate) mod daemon;
pub(crate) mod descriptors;
pub(crate) mod file;
pub(crate) mod interrupt;
#[cfg(feature = "terminal")]
pub(crate) mod job;
pub(crate) mod launch;
pub(crate) mod loan;
#[cfg(feature = "cli")]
pub(crate) mod memory;
pub(crate) mod nudge;
pub(crate) mod process;
pub(crate) mod signals;
#[cfg(feature = "remote")]
pub(crate) mod socket;
pub(crate) mod statuses;
pub(crate) mod stream;
#[cfg(feature = "terminal")]
pub(crate) mod takeover;
#[cfg(feature = "terminal")]
pub(crate) mod tty;

pub(crate) use signals::reraise;
