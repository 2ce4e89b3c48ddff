//! Terminals: their settings, their keys, and which job has them.

mod device;
#[cfg(feature = "terminal")]
mod exit;
#[cfg(feature = "terminal")]
mod keyboard;
mod settings;
mod snapshot;

#[cfg(feature = "terminal")]
pub(crate) use exit::restore_at_exit;
#[cfg(feature = "terminal")]
pub(crate) use keyboard::{CLIPBOARD, Waker, has_low_descriptors, stdin_terminal};
#[cfg(feature = "terminal")]
pub(crate) use settings::Settings;
pub(crate) use snapshot::TerminalSnapshot;
