//! Windows 10 and later.

pub(super) mod c_library;
mod calls;
#[cfg(feature = "cli")]
pub(crate) mod daemon;
mod descriptor;
pub(crate) mod draft;
pub(crate) mod error_numbers;
pub(crate) mod file;
pub(crate) mod interrupt;
mod job;
pub(super) mod names;
pub(crate) mod paths;
pub(super) mod process;
mod security;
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
pub(crate) mod unblock;

#[cfg(feature = "terminal")]
pub(crate) use signals::{ctrl_c, readline};
