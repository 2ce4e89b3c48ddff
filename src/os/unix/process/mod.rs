//! Starting, awaiting and ending child processes.

pub(super) mod descriptors;
mod statuses;

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, fs};

#[cfg(feature = "cli")]
pub(crate) use descriptors::note_inherited;
use rustix::process::{Pid, Signal, kill_process, kill_process_group};
pub(crate) use statuses::StatusGuard;

use super::signals::action::{change_mask, handled_by, set_action, signal_set};
use crate::os::process::Exit;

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

/// So that a cancel reaches whatever it starts too.
pub(crate) fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

/// Keeps this process's own descriptors and signal settings from a program.
pub(crate) fn start_clean(command: &mut Command) {
    // Other signals that are ignored stay so, as `nohup` expects.
    let reset_signals = || {
        set_action(libc::SIGPIPE, &handled_by(libc::SIG_DFL, 0));
        change_mask(libc::SIG_SETMASK, &signal_set(&[]));
        Ok(())
    };
    descriptors::pass_only_inherited(command);
    // SAFETY: `reset_signals` makes only async-signal-safe calls.
    unsafe { command.pre_exec(reset_signals) };
}

/// Waits for a child to end without reaping it, so that its id stays its own.
#[cfg(feature = "terminal")]
pub(crate) fn await_end(child: u32) {
    use rustix::process::{WaitId, WaitIdOptions, waitid};

    let Some(child) = pid(child) else { return };
    let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(child), WaitIdOptions::EXITED | WaitIdOptions::NOWAIT));
}

/// Asks the group that a process leads to end or, with `force`, kills it.
pub(crate) fn end_group(leader: u32, force: bool) {
    let Some(group) = pid(leader) else { return };
    let _ = kill_process_group(group, ending_signal(force));
    // A stopped process acts on SIGTERM only once it runs again.
    let _ = kill_process_group(group, Signal::CONT);
}

/// Asks an unreaped child and its descendants to end, or makes them. Without `/proc`, only the child is reached.
pub(crate) fn end_tree(child: u32, force: bool) {
    let parent_of = |entry: fs::DirEntry| {
        let id: u32 = entry.file_name().to_str()?.parse().ok()?;
        let stat = fs::read_to_string(entry.path().join("stat")).ok()?;
        Some((id, stat.rsplit_once(") ")?.1.split(' ').nth(1)?.parse::<u32>().ok()?))
    };
    let mut others: Vec<_> = fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(parent_of).collect();
    let mut tree = vec![child];
    while let Some(id) = tree.pop() {
        tree.extend(others.extract_if(.., |(_, parent)| *parent == id).map(|(id, _)| id));
        if let Some(process) = pid(id) {
            let _ = kill_process(process, ending_signal(force));
        }
    }
}

fn ending_signal(force: bool) -> Signal {
    if force { Signal::KILL } else { Signal::TERM }
}

/// Rules out the ids that mean "my own group" or "everyone".
fn pid(id: u32) -> Option<Pid> {
    i32::try_from(id).ok().filter(|id| *id > 1).and_then(Pid::from_raw)
}
