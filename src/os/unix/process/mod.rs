//! Starting, awaiting and ending child processes.

pub(super) mod descriptors;
mod statuses;
mod tree;

use std::ffi::{OsStr, OsString};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, io};

pub(crate) use statuses::StatusGuard;
pub(crate) use tree::Tree;

use super::signals::action::{change_mask, handled_by, set_action, signal_set};
use crate::os::launch::Launch;
use crate::os::process::Exit;

pub(crate) const DEFAULT_EDITOR: &str = "vi";

impl From<ExitStatus> for Exit {
    fn from(status: ExitStatus) -> Self {
        status.signal().map_or(Self::Status(status.code().unwrap_or(1)), Self::Signal)
    }
}

/// The program and the arguments with which the system's shell runs a line.
pub(crate) fn shell_words(line: String) -> Vec<String> {
    vec!["/bin/sh".into(), "-c".into(), line]
}

/// The same for a command such as `code --wait`, with one more argument that the shell does not read.
pub(crate) fn shell_words_with(command: &str, argument: String) -> Vec<String> {
    [shell_words(format!("{command} \"$@\"")), vec!["sh".into(), argument]].concat()
}

/// The file that starting `name` would run.
pub(crate) fn find_program(name: &Path) -> Option<PathBuf> {
    let can_run = |path: &PathBuf| path.is_file() && rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok();
    let found = if name.as_os_str().as_encoded_bytes().contains(&b'/') {
        Some(name.to_owned()).filter(can_run)
    } else {
        let folders = env::var_os("PATH").unwrap_or("/bin:/usr/bin".into());
        env::split_paths(&folders).map(|folder| folder.join(name)).find(can_run)
    };
    std::path::absolute(found?).ok()
}

/// The program and its arguments, with this process's own descriptors and signal settings kept from it.
pub(crate) fn command_for(_: &Launch, program: &OsStr, arguments: &[OsString]) -> io::Result<Command> {
    let mut command = Command::new(program);
    command.args(arguments);
    // Other signals that are ignored stay so, as `nohup` expects.
    let reset_signals = || {
        set_action(libc::SIGPIPE, &handled_by(libc::SIG_DFL, 0));
        change_mask(libc::SIG_SETMASK, &signal_set(&[]));
        Ok(())
    };
    descriptors::pass_only_inherited(&mut command);
    // SAFETY: `reset_signals` makes only async-signal-safe calls.
    unsafe { command.pre_exec(reset_signals) };
    Ok(command)
}
