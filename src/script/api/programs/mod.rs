//! Running other programs: `shell.exec`, `stream`, `which` and `edit`, `os.execute` and `io.popen`.

mod at_front;
mod child;
mod deadline;
mod edit;
pub(super) mod exec;
pub(super) mod fake;
mod feed;
mod lines;
mod order;
mod piped_input;
pub(super) mod popen;
mod relay;
mod stream;
