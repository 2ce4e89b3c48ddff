//! Runs what a session asks for: `input` (a request), `line` (its chains), `pipeline`, `dispatch` (one command) and `show`.

mod dispatch;
mod input;
mod line;
mod pipeline;
mod rows;
mod show;
mod switch;
mod tool;

pub(super) use line::{Runner, chain_of, deeper, foreground};
