//! Running other programs: `shell.exec`, `os.execute` and `io.popen`.

mod at_front;
mod child;
pub(super) mod exec;
mod feed;
mod piped_input;
pub(super) mod popen;
mod relay;
