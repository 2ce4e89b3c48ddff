//! Starting, awaiting and ending child processes.

mod search;
mod tree;

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::windows::process::CommandExt;
use std::process::{Command, ExitStatus};

pub(crate) use search::find_program;
pub(super) use search::has_program_extension;
pub(crate) use tree::Tree;
use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;

use super::names::is_same_variable;
use crate::os::launch::Launch;
use crate::os::process::Exit;

pub(crate) const DEFAULT_EDITOR: &str = "notepad";

/// `cmd` without its start-up commands, taking all between the outermost quotes as the line.
const SHELL: [&str; 4] = ["cmd.exe", "/d", "/s", "/c"];

impl From<ExitStatus> for Exit {
    /// Ctrl-C and a forced end count as the signals that they are on Unix.
    fn from(status: ExitStatus) -> Self {
        match status.code().unwrap_or(1) {
            STATUS_CONTROL_C_EXIT => Self::Signal(2),
            tree::KILLED => Self::Signal(9),
            status => Self::Status(status),
        }
    }
}

/// The program and the arguments with which the system's shell runs a line.
pub(crate) fn shell_words(line: String) -> Vec<String> {
    SHELL.into_iter().map(String::from).chain([line]).collect()
}

/// The same for a command such as `code --wait`, with a file's name that the shell does not read.
pub(crate) fn shell_words_with(command: &str, file: String) -> Vec<String> {
    // A name holds no quote, and between quotes only a percent sign has a meaning.
    shell_words(format!("{command} \"{}\"", file.replace('%', "\"^%\"")))
}

/// The program and its arguments. The standard library quotes those of a batch file for `cmd`, or refuses them.
pub(crate) fn command_for(launch: &Launch, program: &OsStr, arguments: &[OsString]) -> io::Result<Command> {
    if let [options @ .., line] = arguments
        && program == SHELL[0]
        && options == &SHELL[1..]
    {
        let mut command = Command::new(search::in_system_folder(program));
        // `cmd` knows nothing of the backslashes with which other programs are given a quote.
        command.args(options).raw_arg([OsStr::new("\""), line, OsStr::new("\"")].into_iter().collect::<OsString>());
        return Ok(command);
    }
    let variable = |wanted: &str| match &launch.environment {
        Some(all) => all.iter().rfind(|(name, _)| is_same_variable(name, wanted.as_ref())).map(|pair| pair.1.clone()),
        None => std::env::var_os(wanted),
    };
    let found = search::find(program.as_ref(), launch.folder.as_deref(), variable);
    let mut command = Command::new(found.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "program not found"))?);
    command.args(arguments);
    Ok(command)
}
