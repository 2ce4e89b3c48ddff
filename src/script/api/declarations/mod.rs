//! Declaring modules and commands, and finding them again.

pub(super) mod globals;
pub(super) mod handle;
