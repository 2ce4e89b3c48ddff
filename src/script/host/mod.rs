//! What a Rust host adds to the scripts' world: functions, commands, and state that it lends.

mod arguments;
mod async_context;
mod async_progress;
mod async_questions;
mod attend;
mod backlog;
mod blocking;
mod call;
mod callbacks;
#[cfg(feature = "clap")]
pub(crate) mod clap;
mod column;
mod command;
mod environment;
mod exchange;
mod extensions;
mod function;
mod items;
mod lent;
mod module;
mod namespace;
mod param;
mod piping;
mod settings;
mod spec;
mod typed;
mod typed_reader;

pub use async_context::{AsyncContext, InputStream};
pub use async_progress::Progress;
pub use call::Call;
pub use column::Column;
pub use command::Command;
pub use environment::BoxedFuture;
pub(crate) use environment::lend_state;
pub(crate) use extensions::Extensions;
pub(crate) use function::HostFunction;
pub use module::Module;
pub(crate) use namespace::definitions;
pub use param::{Opt, Param};
pub use settings::Settings;
pub use typed::Parsed;
