//! Declarations and what follows from them alone: lookup, binding, completion, highlighting and near matches.
//!
//! Nothing here runs a script. A handler is an opaque [`Callback`], and whatever needs one is handed back to the caller.

mod bind;
mod candidates;
mod classify;
mod complete;
mod constraints;
mod declaration;
mod feeder;
mod found;
mod grammar;
mod hand_over;
mod highlight;
mod inner;
mod options;
mod presets;
mod raw_check;
mod reading;
mod secret;
#[cfg(feature = "toml")]
mod settings_file;
mod tool;
mod vocabulary;

pub(crate) use bind::{Binding, Bound, Slot, bind};
pub(crate) use candidates::Typed;
pub use candidates::{Candidate, Completions};
pub(crate) use declaration::*;
pub use declaration::{Effect, Exists, Type};
pub(crate) use feeder::Feeder;
pub(crate) use found::Found;
pub(crate) use highlight::MAX_STYLED;
pub(crate) use presets::{FileValues, OptionValues, Presets};
pub(crate) use reading::{Item, Reading, Target};
#[cfg(feature = "toml")]
pub(crate) use settings_file::SettingsFile;
#[cfg(feature = "cli")]
pub(crate) use tool::Listing;
pub(crate) use tool::{Catalog, ToolCall};
pub(crate) use vocabulary::{Aliases, MAX_NESTING, Vocabulary};
