//! What differs between operating systems, behind portable functions.

pub(crate) mod bytes;
#[cfg(unix)]
mod unix;

#[cfg(unix)]
use unix as platform;

pub(crate) use platform::process::launch;
#[cfg(feature = "terminal")]
pub(crate) use platform::readline;
#[cfg(feature = "remote")]
pub(crate) use platform::socket;
pub(crate) use platform::{ctrl_c, file, interrupt, process, signals, stream, terminal, unblock};
#[cfg(feature = "cli")]
pub(crate) use platform::{daemon, memory};
