//! `moonshell completions`: a script that makes bash, zsh or fish ask the app what Tab should offer.
//!
//! The script knows nothing of the app but its path, so it never goes stale.

mod callback;
mod dialect;
mod reply;

pub(in crate::cli) use callback::{BUNDLE_CALLBACK, answer_for_bundle};
pub(super) use callback::{CALLBACK, answer};
use clap::{Arg, ArgMatches, Command};
pub(super) use dialect::Dialect;

use crate::cli::report::{print, usage_error};
use crate::cli::run::load;
use crate::cli::tools::common::{app_argument, builder, value};
use crate::os::bytes;
use crate::script::Fault;

fn shell_argument() -> Arg {
    Arg::new("SHELL").required(true).value_parser(["bash", "zsh", "fish"])
}

fn name_option(help: &'static str) -> Arg {
    Arg::new("name").long("name").value_name("PROGRAM").help(help)
}

pub(super) fn definition() -> Command {
    Command::new("completions").about("Prints a script with which your own shell completes an app's commands.").args([
        shell_argument(),
        app_argument(),
        name_option("The word that starts the app in that shell [default: the app's file or folder name]"),
    ])
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let (shell, app) = (value(matches, "SHELL"), value(matches, "APP"));
    let default_name = load(builder(app))?.engine.runtime.options.sources.program_name();
    let cannot = |error| format!("cannot find the full path of moonshell or of the app: {error}");
    let (binary, app) =
        (std::env::current_exe().map_err(cannot)?, std::path::absolute(bytes::path(app)).map_err(cannot)?);
    let callback = [&bytes::word(&binary), CALLBACK, shell, &bytes::word(&app)];
    print_script(matches, &default_name.unwrap_or_default(), &callback)
}

/// `FILE --completions`, with the words after that.
pub(in crate::cli) fn run_for_bundle(program: &str, words: Vec<String>) -> Result<i32, Fault> {
    let definition = Command::new("completions")
        .bin_name(format!("{program} --completions"))
        .about("Prints a script with which your own shell completes this program's commands.")
        .args([shell_argument(), name_option("The word that starts it in that shell [default: its file's name]")]);
    super::parse_words(words, definition, |matches| {
        let binary = std::env::current_exe().map_err(|error| format!("cannot find the path of {program}: {error}"))?;
        print_script(matches, program, &[&bytes::word(&binary), BUNDLE_CALLBACK, value(matches, "SHELL")])
    })
}

/// `callback` is the command that the script runs on each Tab.
fn print_script(matches: &ArgMatches, default_name: &str, callback: &[&str]) -> Result<i32, Fault> {
    let (script, dialect) = match value(matches, "SHELL") {
        "bash" => (include_str!("../../../../lua/completions/script.bash"), Dialect::Posix),
        "zsh" => (include_str!("../../../../lua/completions/script.zsh"), Dialect::Posix),
        _ => (include_str!("../../../../lua/completions/script.fish"), Dialect::Fish),
    };
    let program = matches.get_one::<String>("name").map_or(default_name, String::as_str);
    if program.is_empty() || program.starts_with('-') || program.contains(|c: char| c.is_control() || c == '=') {
        return Err(usage_error(format!("'{program}' cannot be the name of a program; give one with --name")));
    }
    let identifier = |c: char| if c.is_ascii_alphanumeric() { c.to_string() } else { format!("_{:x}", u32::from(c)) };
    let callback: Vec<_> = callback.iter().map(|word| dialect.quote(word)).collect();
    let fill = |part| match part {
        "PROGRAM" => dialect.quote(program),
        "FUNCTION" => format!("_moonshell_{}", program.chars().map(identifier).collect::<String>()),
        "CALLBACK" => callback.join(" "),
        code => code.to_owned(),
    };
    print(&script.split("@@").map(fill).collect::<String>())
}
