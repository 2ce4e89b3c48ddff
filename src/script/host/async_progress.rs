//! The progress bars of an async command.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::async_context::AsyncContext;
use super::exchange::{Bar, Exchange};
use crate::text::Text;

/// A bar from [`AsyncContext::progress`]. It is erased when it is dropped, or else when its command ends.
///
/// ```
/// # use moonshell::{Command, Shell};
/// let copy = Command::new("copy").run_async(|call| {
///     let bar = call.context()?.progress("Copying", Some(3));
///     Ok(async move {
///         bar.inc(1);
///         bar.set(3);
///         Ok("copied")
///     })
/// });
/// assert_eq!(Shell::builder().command(copy).build()?.eval("copy").output(), "copied\n");
/// # Ok::<(), moonshell::Error>(())
/// ```
#[must_use = "the bar is erased when it is dropped"]
pub struct Progress {
    exchange: Arc<Exchange>,
    id: u64,
    /// Changed only while the exchange is locked.
    position: AtomicU64,
}

impl AsyncContext {
    /// Starts a bar, or without a total a spinner, as `shell.progress` does. [`Progress`] has an example.
    pub fn progress(&self, label: impl Into<Text>, total: Option<u64>) -> Progress {
        let id = self.0.change(|state| {
            state.last_bar += 1;
            state.last_bar
        });
        let (progress, label) = (Progress { exchange: self.0.clone(), id, position: AtomicU64::new(0) }, label.into());
        progress.change(|bar| bar.start = Some((label, total)));
        progress
    }
}

impl Progress {
    /// Moves it on by `step`.
    pub fn inc(&self, step: u64) {
        self.change(|bar| bar.position = bar.position.saturating_add(step));
    }

    /// Moves it to `position`.
    pub fn set(&self, position: u64) {
        self.change(|bar| bar.position = position);
    }

    /// Changes that the shell's thread has yet to see count as one.
    fn change(&self, change: impl FnOnce(&mut Bar)) {
        self.exchange.change(|state| {
            if state.end.is_some() {
                return;
            }
            let queued = state.bars.iter().rposition(|bar| bar.id == self.id).map(|at| state.bars.remove(at));
            let position = self.position.load(Relaxed);
            let mut bar = queued.unwrap_or(Bar { id: self.id, start: None, position, is_finished: false });
            change(&mut bar);
            self.position.store(bar.position, Relaxed);
            if !(bar.is_finished && bar.start.is_some()) {
                state.bars.push(bar);
            }
        });
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.change(|bar| bar.is_finished = true);
    }
}
