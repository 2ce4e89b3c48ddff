//! Opening and closing sessions, and what the engine keeps for each.

mod aliases;
mod completion;
mod control;
mod entry;
mod link;
mod prompt;

pub(crate) use control::SessionControl;
pub(super) use control::{RegisteredRun, URGENT};
pub(crate) use entry::SessionEntry;
pub(super) use entry::{NewSession, QueuedWork};
