//! Linux, macOS and the BSDs.

pub(crate) mod ctrl_c;
#[cfg(feature = "cli")]
pub(crate) mod daemon;
pub(crate) mod file;
pub(crate) mod interrupt;
#[cfg(feature = "cli")]
pub(crate) mod memory;
pub(crate) mod process;
#[cfg(feature = "terminal")]
pub(crate) mod readline;
pub(crate) mod signals;
#[cfg(feature = "remote")]
pub(crate) mod socket;
pub(crate) mod stream;
pub(crate) mod terminal;
pub(crate) mod unblock;
