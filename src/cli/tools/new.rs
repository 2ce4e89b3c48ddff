//! `moonshell new`: a small app with a test, and what a Lua language server needs to check it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::common::value;
use super::completions::Dialect;
use crate::cli::report::{print, usage_error};
use crate::script::Fault;
use crate::text::visible;

/// Each file's name in the new folder, and its content.
macro_rules! files {
    ($($name:literal from $source:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../../lua/", $source)))),*] };
}
const APP: &[(&str, &str)] =
    files!["init.lua" from "template/init.lua", "tests/greet.lua" from "template/tests/greet.lua"];
const FOR_EDITORS: &[(&str, &str)] = files![
    ".luarc.json" from "template/luarc.json",
    "types/declarations.lua" from "types/declarations.lua",
    "types/files.lua" from "types/files.lua",
    "types/formats.lua" from "types/formats.lua",
    "types/http.lua" from "types/http.lua",
    "types/interaction.lua" from "types/interaction.lua",
    "types/shell.lua" from "types/shell.lua",
    "types/system.lua" from "types/system.lua",
    "types/tables.lua" from "types/tables.lua",
    "types/test.lua" from "types/test.lua",
    "types/text.lua" from "types/text.lua",
];

pub(super) fn definition() -> Command {
    Command::new("new")
        .about("Makes a small app with a test, and type definitions for a Lua language server. No file is overwritten.")
        .arg(Arg::new("DIR").required(true).help("The app's folder, which is made if need be"))
        .arg(Arg::new("types").long("types").action(ArgAction::SetTrue).help("Adds only .luarc.json and types/"))
}

pub(super) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let (name, only_types) = (value(matches, "DIR"), matches.get_flag("types"));
    if name.is_empty() {
        return Err(usage_error("the folder's name is empty"));
    }
    let files = APP.iter().filter(|_| !only_types).chain(FOR_EDITORS);
    let files: Vec<_> = files.map(|(file, content)| (crate::os::bytes::path(name).join(file), content)).collect();
    let taken: Vec<_> = files
        .iter()
        .filter(|(path, _)| path.symlink_metadata().is_ok())
        .map(|(path, _)| path.to_string_lossy())
        .collect();
    if !taken.is_empty() {
        let verb = if taken.len() == 1 { "exists" } else { "exist" };
        return Err(format!("nothing was written, since {} already {verb}", taken.join(", ")).into());
    }
    for (done, (path, content)) in files.iter().enumerate() {
        if let Err(error) = create(path, content) {
            // Half an app would stand in the way of the next try.
            files[..done].iter().for_each(|(path, _)| _ = fs::remove_file(path));
            return Err(format!("cannot create {}: {error}", path.display()).into());
        }
    }
    print(&if only_types { format!("Added .luarc.json and types/ to {}.\n", visible(name)) } else { next_steps(name) })
}

fn create(path: &Path, content: &str) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    File::create_new(path)?.write_all(content.as_bytes()).inspect_err(|_| _ = fs::remove_file(path))
}

fn next_steps(folder: &str) -> String {
    let is_mistakable =
        super::find(folder).is_some() || matches!(folder, "serve" | "attach") || folder.starts_with('-');
    let app = Dialect::Posix.quote(&visible(&format!("{}{folder}", if is_mistakable { "./" } else { "" })));
    format!(
        "Made {}. Try:\n\n  moonshell {app} greet Ann   # one command\n  moonshell {app}             \
         # a prompt, which reloads when you save\n  moonshell test {app}        # its tests\n",
        visible(&Path::new(folder).join("init.lua").to_string_lossy())
    )
}
