//! Reading, writing, listing and watching files.

pub(super) mod any_name;
pub(super) mod content;
pub(super) mod fs;
#[cfg(feature = "glob")]
mod glob;
mod off_thread;
pub(super) mod watch;
