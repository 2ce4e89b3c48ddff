//! What a running command sees: its input and output, its session, and the engine.

mod activity;
mod capture;
mod emitted;
mod engine_calls;
mod file_sink;
mod items;
mod output;
mod pipe;
mod print;
mod secrets;
mod state;

pub(crate) use activity::Activity;
pub(crate) use capture::Capture;
pub(super) use emitted::too_much;
pub(crate) use emitted::{Emitted, Keep};
pub(crate) use engine_calls::{EngineCalls, JobInfo, Later, Produced, Runnable};
pub(crate) use file_sink::FileSink;
pub(super) use pipe::Item;
pub(crate) use pipe::Pipe;
pub(super) use secrets::remember_secret;
pub(crate) use state::{CommandInput, Context, Output};
