//! The app as a whole: loading, starting and stopping it, and reloading it when its files change.

mod reload;
mod start;
mod stop;
mod watch;

use std::cell::{Cell, RefCell};

pub(super) use watch::Watching;

/// How far the shell has come between its start and its end.
#[derive(Default)]
pub(super) struct Phase {
    started: Cell<bool>,
    /// The `start` hooks are under way.
    starting: Cell<bool>,
    stopping: Cell<bool>,
    ended: Cell<Option<i32>>,
    failed_exit_hook: Cell<Option<i32>>,
    last_steps: RefCell<Vec<Box<dyn FnOnce()>>>,
}
