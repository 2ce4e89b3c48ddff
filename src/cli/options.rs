//! Reads the command line.
//!
//! After APP a word may be the app's or ours, and only the loaded app can tell. So our options are picked out by a
//! small scan here, in two rounds, and clap checks and explains them.

use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::report::usage_error;
use crate::command::Type;
use crate::script::{Fault, Reload};
use crate::session::LogLevel;
use crate::text::ColorChoice;

const USAGE: &str = "moonshell                          the built-in tour
       moonshell APP                      a prompt; with piped input, runs its lines
       moonshell APP -c LINE              one line
       moonshell APP WORD...              one command; APP --help is the app's help
       moonshell new DIR                  makes a small app with a test
       moonshell check APP                reports every mistake in the declarations
       moonshell test APP [FILE...]       runs the app's tests
       moonshell docs APP [--man]         prints a Markdown reference, or a man page
       moonshell completions bash|zsh|fish APP [--name PROGRAM]
       moonshell bundle APP -o FILE       writes the app as one program
       moonshell mcp APP|SOCKET           serves the commands as tools for an agent
       moonshell serve APP SOCKET [--idle-timeout DURATION]
       moonshell attach SOCKET|APP [-c LINE | WORD...]";

pub(super) enum Invocation {
    Print(String),
    Run(Arguments),
}

/// The command line, split at APP.
#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Arguments {
    /// Our options that came before it.
    pub before: Vec<String>,
    pub app: Option<String>,
    pub after: Vec<String>,
}

#[derive(Default)]
pub(super) struct Options {
    pub line: Option<String>,
    pub json: bool,
    pub answers: Vec<String>,
    pub yes: bool,
    pub keep_going: bool,
    pub color: ColorChoice,
    pub theme: Option<String>,
    pub log_level: Option<LogLevel>,
    pub reload: Option<Reload>,
    pub sandbox: bool,
    pub timeout: Option<Duration>,
    pub listen: Option<String>,
    pub idle_timeout: Option<Duration>,
}

fn definition() -> Command {
    let flag = |name: &'static str, help: &'static str| Arg::new(name).long(name).help(help).action(ArgAction::SetTrue);
    let valued = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help).allow_hyphen_values(true)
    };
    Command::new("moonshell")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Runs a command shell whose commands are declared in Lua. APP is a Lua file, or a folder of them.")
        .override_usage(super::bundle::usage().unwrap_or_else(|| USAGE.to_owned()))
        .no_binary_name(true)
        .args_override_self(true)
        .args([
            Arg::new("line")
                .short('c')
                .value_name("LINE")
                .help("Runs one line")
                .allow_hyphen_values(true)
                .action(ArgAction::Append),
            flag("json", "Prints a returned value as one line of JSON, and printed text on standard error"),
            valued("answer", "TEXT", "Answers the next question; repeatable").action(ArgAction::Append),
            flag("yes", "Answers yes to every confirmation"),
            flag("keep-going", "Runs all of the piped input, and exits with the last failure's status"),
            valued("color", "WHEN", "When to use colour").value_parser(["auto", "always", "never"]),
            valued("theme", "THEME", "dark, light or a theme file"),
            valued("log-level", "LEVEL", "The lowest level shown").value_parser(LogLevel::ALL.map(LogLevel::name)),
            valued("reload", "MODE", "What a change to the app's files does").value_parser(["auto", "warn", "off"]),
            flag("sandbox", "Leaves scripts no files, programs or environment, and 256 MiB"),
            valued("timeout", "DURATION", "Cancels each command after this long, as in 500ms or 2m")
                .value_parser(duration),
            valued("listen", "SOCKET", "Also serves sessions on this socket"),
            valued("idle-timeout", "DURATION", "Stops a server that has had no client for this long")
                .value_parser(duration),
        ])
}

fn duration(text: &str) -> Result<Duration, String> {
    Type::duration(text).map_err(|why| format!("it {why}"))
}

/// How many words the option of ours at the start of `words` takes up, if there is one.
pub(super) fn own_option(words: &[String]) -> Option<usize> {
    let word = words.first().filter(|word| word.starts_with('-'))?;
    let (name, attached) = match word.strip_prefix("--") {
        Some(long) => long.split_once('=').map_or((long, false), |(name, _)| (name, true)),
        None => (word.starts_with("-c").then_some("line")?, word.len() > 2),
    };
    let definition = definition();
    let option = definition.get_arguments().find(|option| option.get_id() == name)?;
    Some(if option.get_action().takes_values() && !attached { words.len().min(2) } else { 1 })
}

pub(super) fn parse(mut words: Vec<String>) -> Result<Invocation, Fault> {
    let mut at = 0;
    while words.get(at).is_some_and(|word| word.starts_with('-') && word != "--") {
        at += own_option(&words[at..]).unwrap_or(1);
    }
    let mut after = words.split_off(at).into_iter().skip_while(|word| word == "--");
    // With no options there is nothing for clap to do, which is a part of a quick start.
    match (!words.is_empty()).then(|| definition().try_get_matches_from(&words)) {
        Some(Err(error)) if !error.use_stderr() => Ok(Invocation::Print(error.to_string())),
        Some(Err(error)) => Err(explain(&error)),
        _ => Ok(Invocation::Run(Arguments { before: words, app: after.next(), after: after.collect() })),
    }
}

fn explain(error: &clap::Error) -> Fault {
    usage_error(error.to_string().trim_start_matches("error: "))
}

impl Options {
    pub fn read(words: &[String]) -> Result<Self, Fault> {
        if words.is_empty() {
            return Ok(Self::default());
        }
        let matches = definition().try_get_matches_from(words).map_err(|error| explain(&error))?;
        if matches.get_many::<String>("line").is_some_and(|lines| lines.len() > 1) {
            return Err(usage_error("-c is given twice: join the lines with ';' or '&&'"));
        }
        Ok(Self::from(&matches))
    }

    /// The options with these names, for a subcommand that takes only some of ours.
    pub fn shared(names: &[&str]) -> Vec<Arg> {
        definition().get_arguments().filter(|option| names.contains(&option.get_id().as_str())).cloned().collect()
    }

    /// An option that the subcommand lacks is not given.
    pub fn from(matches: &ArgMatches) -> Self {
        let text = |name| matches.try_get_one::<String>(name).ok().flatten().cloned();
        let flag = |name| matches.try_get_one(name).ok().flatten() == Some(&true);
        let duration = |name| matches.try_get_one::<Duration>(name).ok().flatten().copied();
        Self {
            line: text("line"),
            json: flag("json"),
            answers: matches.try_get_many("answer").into_iter().flatten().flatten().cloned().collect(),
            yes: flag("yes"),
            keep_going: flag("keep-going"),
            color: match text("color").as_deref() {
                Some("always") => ColorChoice::Always,
                Some("never") => ColorChoice::Never,
                _ => ColorChoice::Auto,
            },
            theme: text("theme"),
            log_level: text("log-level").and_then(|name| name.parse().ok()),
            reload: text("reload").and_then(|name| name.parse().ok()),
            sandbox: flag("sandbox"),
            timeout: duration("timeout"),
            listen: text("listen"),
            idle_timeout: duration("idle-timeout"),
        }
    }
}
