//! What a running command sees: its input and output, its session, and the engine.

mod emitted;
mod output;
mod pipe;
mod state;

pub(crate) use emitted::{Emitted, Keep};
pub(crate) use output::{Capture, FileSink, Output};
pub(super) use pipe::Item;
pub(crate) use pipe::Pipe;
pub(crate) use state::{Context, EngineCalls, JobInfo, Later, Produced, Shared, Source};
