//! Child processes in a group of their own, so that a cancel reaches whatever they started too.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};

pub(crate) fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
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

/// The status as a shell reports it: 128 plus the signal for a process that one ended.
pub(crate) fn shell_status(status: ExitStatus) -> i32 {
    status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1)
}
