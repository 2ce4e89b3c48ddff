//! The subcommands for an app's author.

use super::options::Arguments;
use super::{run, usage_error};
use crate::script::{Fault, status};

/// The subcommand with this name. An app that is called the same is reached as `./name`.
pub(super) fn find(name: &str) -> Option<fn(Arguments) -> Result<i32, Fault>> {
    (name == "check").then_some(check)
}

fn check(arguments: Arguments) -> Result<i32, Fault> {
    let [app] = &arguments.after[..] else { return Err(usage_error("usage: moonshell check APP")) };
    let load = run::builder(Some(app)).unloaded()?.engine.load(true)?;
    let mistakes = load.mistakes.iter().flat_map(|mistakes| mistakes.take()).collect::<Vec<_>>();
    if mistakes.is_empty() { Ok(0) } else { Err(Fault::new(status::NOT_LOADED, mistakes.join("\n"))) }
}
