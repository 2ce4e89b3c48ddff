//! Reads `app{}`, `module()`, `command{}`, `param{}` and `option{}`, strictly: every mistake gets its file and line.

mod app;
mod command;
mod conclude;
mod module;
mod option;
mod param;
mod reader;
mod references;
mod rule;

pub(super) use conclude::conclude;
pub(super) use reader::Reader;
