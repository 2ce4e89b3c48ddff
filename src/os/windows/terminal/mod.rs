//! Consoles: their modes, their keys, and their text, which is UTF-16 whatever the code page.

mod device;
#[cfg(feature = "terminal")]
mod exit;
mod input;
#[cfg(feature = "terminal")]
mod keyboard;
mod keys;
mod legacy;
mod output;
mod settings;
mod snapshot;

pub(super) use device::{is_console, screen_handle};
#[cfg(feature = "terminal")]
pub(crate) use exit::restore_at_exit;
pub(super) use input::{discard_keys, read_console};
#[cfg(feature = "terminal")]
pub(crate) use keyboard::{CLIPBOARD, Waker, has_low_descriptors, stdin_terminal};
#[cfg(feature = "terminal")]
pub(super) use keyboard::{discard_interrupt_keys, press_interrupt_key};
#[cfg(feature = "terminal")]
pub(super) use legacy::takes_codes;
pub(super) use output::write_console;
#[cfg(feature = "terminal")]
pub(crate) use settings::Settings;
pub(crate) use snapshot::TerminalSnapshot;
