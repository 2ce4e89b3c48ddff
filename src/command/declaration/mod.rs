//! What an app declares. Each kind's `describe` gives it as plain data, whose field names clients depend on.

mod basics;
mod command;
mod deprecation;
mod effect;
mod exists;
mod near;
mod option;
mod param;
mod parser;
mod registry;
mod rule;
mod scope;
mod time;
mod value;

pub(crate) use basics::{Callback, Location, field_name, typed_name};
pub(crate) use command::Command;
pub(crate) use deprecation::Deprecation;
pub use effect::Effect;
pub use exists::Exists;
pub(crate) use near::{did_you_mean, nearest};
pub(crate) use option::Opt;
pub(crate) use param::{ListBounds, Param, RawText};
#[cfg_attr(not(feature = "clap"), allow(unused_imports))]
pub(crate) use parser::Parser;
pub(crate) use parser::{Refusal, Verdict};
pub(crate) use registry::{Module, Registry};
pub(crate) use rule::quoted;
pub(crate) use rule::{Completer, MASK, Rule, Suggestion};
pub use value::Type;
pub(crate) use value::Value;

pub(crate) type Scope<T = Command> = scope::Scope<T>;
