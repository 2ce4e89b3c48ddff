//! The Lua state: calling a script's function in a coroutine, and making Rust functions that scripts call.

mod api_call;
mod frame;
mod library;
mod limits;
mod resume;
mod runtime;
mod wait;

pub(super) use api_call::ApiCall;
pub(super) use frame::Frame;
pub(super) use library::{Library, Raise, Step};
pub(super) use resume::as_status;
pub(crate) use runtime::{Runtime, RuntimeOptions};
