//! The arguments and the shell that several subcommands use.

use clap::{Arg, ArgAction, ArgMatches};

use crate::Builder;
use crate::cli::run;

pub(in crate::cli) fn app_argument() -> Arg {
    Arg::new("APP").required(true).help("A Lua file, or a folder of them")
}

pub(super) fn sandbox_flag() -> Arg {
    Arg::new("sandbox")
        .long("sandbox")
        .action(ArgAction::SetTrue)
        .help("Leaves scripts no files, programs or environment")
}

/// The value of an argument that is required or has a default.
pub(in crate::cli) fn value<'a>(matches: &'a ArgMatches, name: &str) -> &'a str {
    matches.get_one::<String>(name).map_or("", String::as_str)
}

/// Like [`builder`], for a result that must not depend on the user's own settings file.
pub(in crate::cli) fn builder_without_user_settings(app: &str) -> Builder {
    let mut builder = builder(app);
    builder.runtime.ignores_user_settings = true;
    builder
}

/// The binary's shell for an app, kept away from the user's history and aliases.
pub(super) fn builder(app: &str) -> Builder {
    without_state(run::builder(Some(app)))
}

pub(super) fn without_state(builder: Builder) -> Builder {
    let mut builder = builder.reload(crate::Reload::Off);
    builder.runtime.ephemeral = true;
    builder
}
