//! Linux, macOS and the BSDs.

#[cfg(feature = "cli")]
pub(crate) mod daemon;
pub(crate) mod draft;
pub(crate) mod error_numbers;
pub(crate) mod file;
pub(super) mod names;
pub(crate) mod paths;
mod poll;
pub(super) mod process;
pub(super) mod signals;
#[cfg(feature = "remote")]
pub(crate) mod socket;
#[cfg(feature = "cli")]
pub(crate) mod startup;
pub(crate) mod stream;
#[cfg(feature = "http")]
pub(crate) mod tcp;
pub(crate) mod terminal;
pub(crate) mod tree;

#[cfg(feature = "terminal")]
pub(crate) use signals::{ctrl_c, readline};
pub(crate) use signals::{interrupt, unblock};
