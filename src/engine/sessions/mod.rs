//! Opening and closing sessions, and what the engine keeps for each.

mod aliases;
mod close;
mod completion;
mod control;
mod entry;
mod limit;
mod link;
mod open;
#[cfg(feature = "remote")]
mod options;
mod prompt;
mod tools;

use std::time::Duration;

pub(crate) use control::SessionControl;
pub(super) use control::{RegisteredRun, URGENT};
pub(super) use entry::QueuedWork;
pub(crate) use entry::SessionEntry;

/// How long a script may take while a person waits between two keys: a completer, the prompt.
const BETWEEN_KEYS: Duration = Duration::from_secs(1);
