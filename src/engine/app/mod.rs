//! The app as a whole: loading, starting and stopping it, and reloading it when its files change.

mod lifecycle;
mod reload;
mod watch;

pub(super) use lifecycle::Phase;
pub(super) use watch::{STALE, Watching};
