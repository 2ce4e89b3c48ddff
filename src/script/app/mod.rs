//! What one load of an app holds: its scripts, declarations, settings and hooks.

mod builtins;
mod files;
mod help_edits;
mod hook;
mod io_defaults;
mod load;
mod packed;
mod resource;
mod settings;
mod sources;

pub(super) use builtins::{builtin_function, builtins};
pub(super) use help_edits::{Edit, Replacement, WHOLE_APP};
pub(crate) use hook::Hook;
pub(super) use io_defaults::IoDefaults;
pub(crate) use load::Load;
pub(super) use resource::Resource;
#[cfg(feature = "toml")]
pub(super) use settings::Config;
pub use settings::Reload;
pub(super) use settings::Settings;
pub(super) use sources::Script;
pub(crate) use sources::{Sources, lua_files};
