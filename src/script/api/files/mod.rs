//! Listing, making and watching files.

pub(super) mod fs;
pub(super) mod watch;
