//! Everything that touches Lua: loading an app, checking its declarations, calling its functions, and the `shell` table.
//!
//! The engine deals in [`Callback`](crate::command::Callback) ids and opaque [`Object`]s. Scripts reach back into it
//! through the [`EngineCalls`] trait.

mod api;
mod arguments;
mod call;
mod callbacks;
mod context;
mod convert;
mod declare;
mod emitted;
mod failure;
mod finalizers;
mod frame;
mod from_json;
mod help;
pub(crate) mod host;
mod load;
mod loader;
mod output;
mod pipe;
mod raw;
mod room;
mod runtime;
mod settings;
mod snapshot;
mod sources;
mod standard;
mod streams;
#[cfg(feature = "cli")]
mod testing;
mod wait;
mod warnings;

pub(crate) use arguments::Arguments;
pub(crate) use callbacks::HookArguments;
pub(crate) use context::{Context, EngineCalls, JobInfo, Later, Produced, Shared, Source};
pub(crate) use convert::Object;
pub(crate) use emitted::{Emitted, Keep};
pub use failure::Failure;
pub(crate) use failure::{Fault, status};
pub(crate) use help::Helper;
pub(crate) use load::{Hook, Load};
pub(crate) use output::{Capture, FileSink, Output};
pub(crate) use pipe::Pipe;
pub(crate) use runtime::{Runtime, RuntimeOptions};
pub use settings::Reload;
pub(crate) use sources::{Sources, lua_files};
