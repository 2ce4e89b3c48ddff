//! Reading, writing, listing and watching files.

#[path = "../time/clock.rs"]
mod clock;
pub(super) mod content;
pub(super) mod fs;
#[cfg(feature = "glob")]
mod glob;
mod off_thread;
#[path = "../toml.rs"]
mod toml;
pub(super) mod watch;
use super::tables;
