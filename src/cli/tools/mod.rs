//! The subcommands for an app's author.

mod check;
mod completions;
mod docs;
mod markdown;
mod new;
mod test;
mod warnings;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::options::Arguments;
use super::{print, run, usage_error};
use crate::Builder;
use crate::script::Fault;

/// The subcommand with this name. An app that is called the same is reached as `./name`.
pub(super) fn find(name: &str) -> Option<fn(Arguments) -> Result<i32, Fault>> {
    Some(match name {
        "new" => |arguments| parse(arguments, new::definition(), new::run),
        "check" => |arguments| parse(arguments, check::definition(), check::run),
        "test" => |arguments| parse(arguments, test::definition(), test::run),
        "docs" => |arguments| parse(arguments, docs::definition(), docs::run),
        "completions" => |arguments| parse(arguments, completions::definition(), completions::run),
        // What `test` and the completion scripts call. These are no part of the interface.
        test::WORKER => test::work,
        completions::CALLBACK => completions::answer,
        _ => return None,
    })
}

fn parse(arguments: Arguments, definition: Command, run: fn(&ArgMatches) -> Result<i32, Fault>) -> Result<i32, Fault> {
    let name = format!("moonshell {}", definition.get_name());
    let definition = definition.bin_name(name).no_binary_name(true).args_override_self(true);
    match definition.try_get_matches_from([arguments.before, arguments.after].concat()) {
        Ok(matches) => run(&matches),
        Err(help) if !help.use_stderr() => print(&help.to_string()),
        Err(error) => Err(usage_error(error.to_string().trim_start_matches("error: "))),
    }
}

fn app_argument() -> Arg {
    Arg::new("APP").required(true).help("A Lua file, or a folder of them")
}

fn sandbox_flag() -> Arg {
    Arg::new("sandbox")
        .long("sandbox")
        .action(ArgAction::SetTrue)
        .help("Leaves scripts no files, programs or environment")
}

/// The value of an argument that is required or has a default.
fn value<'a>(matches: &'a ArgMatches, name: &str) -> &'a str {
    matches.get_one::<String>(name).map_or("", String::as_str)
}

/// The binary's shell for an app, kept away from the user's history and aliases.
fn builder(app: &str) -> Builder {
    let mut builder = run::builder(Some(app)).reload(crate::Reload::Off);
    builder.runtime.ephemeral = true;
    builder
}
