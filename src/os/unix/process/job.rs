//! Job control: stopping this process, and waiting for a program that shares its process group.

use std::mem::MaybeUninit;

use std::io;

use crate::os::unix::signals::{SIGTSTP, action, handled_by, reraise, set_action};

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
