//! The subcommands for an app's author.

pub(super) mod check;
pub(super) mod common;
pub(super) mod completions;
mod docs;
mod man;
mod markdown;
pub(super) mod mcp;
mod new;
mod roff;
mod test;
mod warnings;

use clap::{ArgMatches, Command};

use super::bundle;
use super::options::Arguments;
use crate::cli::report::{print, usage_error};
use crate::script::Fault;

/// The subcommand with this name. An app that is called the same is reached as `./name`.
pub(super) fn find(name: &str) -> Option<fn(Arguments) -> Result<i32, Fault>> {
    Some(match name {
        "new" => |arguments| parse(arguments, new::definition(), new::run),
        "check" => |arguments| parse(arguments, check::definition(), check::run),
        "test" => |arguments| parse(arguments, test::definition(), test::run),
        "docs" => |arguments| parse(arguments, docs::definition(), docs::run),
        "completions" => |arguments| parse(arguments, completions::definition(), completions::run),
        "bundle" => |arguments| parse(arguments, bundle::definition(), bundle::run),
        "mcp" => |arguments| parse(arguments, mcp::definition(), mcp::run),
        // What `test` and the completion scripts call. These are no part of the interface.
        test::WORKER => test::work,
        completions::CALLBACK => completions::answer,
        _ => return None,
    })
}

fn parse(arguments: Arguments, definition: Command, run: fn(&ArgMatches) -> Result<i32, Fault>) -> Result<i32, Fault> {
    let name = format!("moonshell {}", definition.get_name());
    parse_words([arguments.before, arguments.after].concat(), definition.bin_name(name), run)
}

fn parse_words(
    words: Vec<String>,
    definition: Command,
    run: impl FnOnce(&ArgMatches) -> Result<i32, Fault>,
) -> Result<i32, Fault> {
    match definition.no_binary_name(true).args_override_self(true).try_get_matches_from(words) {
        Ok(matches) => run(&matches),
        Err(help) if !help.use_stderr() => print(&help.to_string()),
        Err(error) => Err(usage_error(error.to_string().trim_start_matches("error: "))),
    }
}
