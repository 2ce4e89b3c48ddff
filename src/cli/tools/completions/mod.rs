//! `moonshell completions`: a script that makes bash, zsh or fish ask the app what Tab should offer.
//!
//! The script knows nothing of the app but its path, so it never goes stale.

mod callback;
mod dialect;
mod reply;

pub(super) use callback::{CALLBACK, answer};
use clap::{Arg, ArgMatches, Command};
pub(super) use dialect::Dialect;

use crate::cli::report::{print, usage_error};
use crate::cli::run::load;
use crate::cli::tools::common::{app_argument, builder, value};
use crate::os::bytes;
use crate::script::Fault;

pub(super) fn definition() -> Command {
    let name = Arg::new("name").long("name").value_name("PROGRAM");
    Command::new("completions").about("Prints a script with which your own shell completes an app's commands.").args([
        Arg::new("SHELL").required(true).value_parser(["bash", "zsh", "fish"]),
        app_argument(),
        name.help("The word that starts the app in that shell [default: the app's file or folder name]"),
    ])
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let (shell, app) = (value(matches, "SHELL"), value(matches, "APP"));
    let (script, dialect) = match shell {
        "bash" => (include_str!("../../../../lua/completions/script.bash"), Dialect::Posix),
        "zsh" => (include_str!("../../../../lua/completions/script.zsh"), Dialect::Posix),
        _ => (include_str!("../../../../lua/completions/script.fish"), Dialect::Fish),
    };
    let default_name = load(builder(app))?.engine.runtime.options.sources.program_name();
    let cannot = |error| format!("cannot find the full path of moonshell or of the app: {error}");
    let (binary, app) =
        (std::env::current_exe().map_err(cannot)?, std::path::absolute(bytes::path(app)).map_err(cannot)?);
    let program = matches.get_one::<String>("name").cloned().or(default_name).unwrap_or_default();
    if program.is_empty() || program.starts_with('-') || program.contains(|c: char| c.is_control() || c == '=') {
        return Err(usage_error(format!("'{program}' cannot be the name of a program; give one with --name")));
    }
    let identifier = |c: char| if c.is_ascii_alphanumeric() { c.to_string() } else { format!("_{:x}", u32::from(c)) };
    let callback = [&bytes::word(&binary), CALLBACK, shell, &bytes::word(&app)].map(|word| dialect.quote(word));
    let fill = |part| match part {
        "PROGRAM" => dialect.quote(&program),
        "FUNCTION" => format!("_moonshell_{}", program.chars().map(identifier).collect::<String>()),
        "CALLBACK" => callback.join(" "),
        code => code.to_owned(),
    };
    print(&script.split("@@").map(fill).collect::<String>())
}
