//! Ending child processes, and how they ended.

pub(super) mod descriptors;
#[cfg(feature = "terminal")]
mod job;
pub(crate) mod launch;
mod statuses;

#[cfg(feature = "cli")]
pub(crate) use descriptors::note_inherited;
#[cfg(feature = "terminal")]
pub(crate) use job::{await_end, suspend};

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exit {
    Status(i32),
    Signal(i32),
}

impl Exit {
    /// The status as a shell reports it: 128 plus the signal for a process that one ended.
    pub fn status(self) -> i32 {
        match self {
            Self::Status(status) => status,
            Self::Signal(signal) => signal.saturating_add(128),
        }
    }
}

impl From<ExitStatus> for Exit {
    fn from(status: ExitStatus) -> Self {
        status.signal().map_or(Self::Status(status.code().unwrap_or(1)), Self::Signal)
    }
}

/// So that a cancel reaches whatever it starts too.
#[cfg(feature = "cli")]
pub(crate) fn in_own_group(command: &mut std::process::Command) -> &mut std::process::Command {
    std::os::unix::process::CommandExt::process_group(command, 0)
}

/// Asks a process to end or, with `force`, kills it. With `group`, the same goes for the group that it leads.
pub(crate) fn end(process: u32, group: bool, force: bool) {
    let Ok(process @ 2..) = libc::pid_t::try_from(process) else { return };
    let target = if group { -process } else { process };
    // SAFETY: `kill` takes no pointers. The range above rules out the ids that mean "my own group" or "everyone".
    unsafe {
        libc::kill(target, if force { libc::SIGKILL } else { libc::SIGTERM });
        // A stopped process acts on SIGTERM only once it runs again.
        libc::kill(target, libc::SIGCONT);
    }
}

#[cfg(feature = "cli")]
pub(crate) fn shell_status(status: ExitStatus) -> i32 {
    Exit::from(status).status()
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
        // SAFETY: `kill` has no preconditions.
        unsafe { libc::kill(id as libc::pid_t, if force { libc::SIGKILL } else { libc::SIGTERM }) };
    }
}
