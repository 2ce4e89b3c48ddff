//! What differs between operating systems, behind portable functions.
//!
//! The files here hold what every system shares. A system's folder supplies the rest, under the names that are
//! imported from `platform`.

pub(crate) mod bytes;
pub(crate) mod c_library;
pub(crate) mod executable;
pub(crate) mod interrupt;
pub(crate) mod launch;
pub(crate) mod process;
pub(crate) mod signals;
pub(crate) mod stack;
#[cfg(feature = "http")]
pub(crate) use platform::tcp;
#[cfg(feature = "cli")]
pub(crate) mod surroundings;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(feature = "terminal")]
pub(crate) use platform::ctrl_c;
#[cfg(feature = "terminal")]
pub(crate) use platform::readline;
#[cfg(feature = "remote")]
pub(crate) use platform::socket;
#[cfg(feature = "cli")]
pub(crate) use platform::{daemon, startup};
pub(crate) use platform::{draft, error_numbers, file, paths, stream, terminal, tree, unblock};
#[cfg(unix)]
use unix as platform;
#[cfg(windows)]
use windows as platform;
