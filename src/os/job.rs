//! Job control: stopping this process, and ending a program that shares its process group.

use std::mem::MaybeUninit;

use std::{fs, io};

use super::signals::{SIGTSTP, action, handled_by, reraise, set_action};

/// Stops the process, as Ctrl-Z does, and returns when it is continued.
pub(crate) fn suspend(whole_group: bool) {
    let found = action(SIGTSTP);
    if found.sa_sigaction == libc::SIG_IGN {
        return;
    }
    if whole_group {
        // Sent to the process, the signal might stop this thread only after it has gone on.
        set_action(SIGTSTP, &handled_by(libc::SIG_IGN, 0));
        // SAFETY: `kill` has no preconditions.
        unsafe { libc::kill(0, SIGTSTP) };
    }
    set_action(SIGTSTP, &handled_by(libc::SIG_DFL, 0));
    reraise(SIGTSTP);
    set_action(SIGTSTP, &found);
}

/// Waits for a child to end without reaping it, so that its id stays its own.
pub(crate) fn await_end(child: u32) {
    let mut info = MaybeUninit::zeroed();
    // SAFETY: the pointer is valid for one `siginfo_t`.
    while unsafe { libc::waitid(libc::P_PID, child, info.as_mut_ptr(), libc::WEXITED | libc::WNOWAIT) } != 0
        && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
    {}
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
