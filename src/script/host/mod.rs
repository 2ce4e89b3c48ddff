//! What a Rust host adds to the scripts' world: functions, commands, and state that it lends.

mod arguments;
mod call;
mod command;
mod environment;
mod extensions;
mod function;
mod lent;
mod param;
mod spec;

pub use call::Call;
pub use command::Command;
pub use environment::BoxedFuture;
pub(crate) use environment::lend_state;
pub(crate) use extensions::Extensions;
pub(crate) use function::HostFunction;
pub use param::{Opt, Param};
