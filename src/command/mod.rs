//! Declarations and what follows from them alone: lookup, binding, completion, highlighting and near matches.
//!
//! Nothing here runs a script. A handler is an opaque [`Callback`], and whatever needs one is handed back to the caller.

mod bind;
mod candidates;
mod classify;
mod complete;
mod declaration;
mod describe;
mod found;
mod near;
mod options;
mod reading;
mod registry;
mod rule;
mod secret;
mod value;
mod vocabulary;

pub(crate) use bind::{Binding, Bound, Slot, bind};
pub use candidates::{Candidate, Completions};
pub(crate) use candidates::{Suggestion, Typed};
pub(crate) use declaration::{Callback, Command, ListBounds, Location, Opt, Param, field_name, typed_name};
pub(crate) use found::Found;
pub(crate) use near::{did_you_mean, nearest};
pub(crate) use reading::{Item, Reading, Target};
pub(crate) use registry::{Module, Registry, Scope};
pub(crate) use rule::{Completer, Rule};
pub(crate) use secret::MASK;
pub use value::Type;
pub(crate) use value::Value;
pub(crate) use vocabulary::{Aliases, MAX_NESTING, Vocabulary};
