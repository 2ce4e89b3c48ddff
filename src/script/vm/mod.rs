//! The Lua state: calling a script's function in a coroutine, and making Rust functions that scripts call.

mod api_call;
mod chunks;
mod dispatch;
mod emit;
mod enter;
mod frame;
mod library;
mod limits;
#[cfg(feature = "cli")]
mod modules;
mod open_programs;
mod raise;
mod reply;
mod results;
mod resume;
mod runtime;
mod show;
mod wait;

pub(super) use api_call::ApiCall;
pub(super) use dispatch::Step;
pub(super) use frame::Frame;
pub(super) use library::Library;
pub(super) use open_programs::OpenProgram;
pub(super) use raise::Raise;
pub(super) use results::as_status;
pub(crate) use runtime::{Runtime, RuntimeOptions};
