//! What the tests share.

pub mod app;
pub mod needs;
#[cfg(windows)]
mod programs;
mod pty;
pub mod ran;
pub mod socket;
pub mod system;
pub mod terminal;

use std::time::{Duration, Instant};

/// Only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(if cfg!(wine) { 120 } else { 60 });

/// Between two looks at what is awaited. Under wine each look is a call to a server that all processes share.
const PAUSE: Duration = Duration::from_millis(if cfg!(wine) { 15 } else { 1 });

/// Waits until `holds`.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !holds() {
        assert!(Instant::now() < deadline, "never came true: {what}");
        std::thread::sleep(2 * PAUSE);
    }
}
