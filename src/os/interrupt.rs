//! Runs a function in the middle of whatever another thread is doing.
//!
//! The function runs in a signal handler, or on the sender's thread while the other is suspended. So it may not
//! allocate, lock, panic or use a thread-local value: all that it knows of the thread is its [`Target`].

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, AtomicPtr};

pub(crate) use super::platform::interrupt::{Sender, listen, with_target};

/// What a thread shares with the function that interrupts it.
pub(crate) struct Target {
    /// What the thread is working on, or null.
    pub running: AtomicPtr<c_void>,
    /// An interruption has come, and the thread has not attended to it yet.
    pub wanted: AtomicBool,
}

impl Target {
    pub(super) const fn new() -> Self {
        Self { running: AtomicPtr::new(std::ptr::null_mut()), wanted: AtomicBool::new(false) }
    }
}
