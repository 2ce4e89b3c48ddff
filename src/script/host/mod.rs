//! What a Rust host adds to the scripts' world: functions, commands, and state that it lends.

mod arguments;
mod async_context;
mod async_progress;
mod async_questions;
mod attend;
mod backlog;
mod blocking;
mod call;
mod command;
mod environment;
mod exchange;
mod extensions;
mod function;
mod items;
mod lent;
mod param;
mod spec;

pub use async_context::{AsyncContext, InputStream};
pub use async_progress::Progress;
pub use call::Call;
pub use command::Command;
pub use environment::BoxedFuture;
pub(crate) use environment::lend_state;
pub(crate) use extensions::Extensions;
pub(crate) use function::HostFunction;
pub use param::{Opt, Param};
