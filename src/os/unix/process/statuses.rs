//! A process that ignores SIGCHLD is told nothing of how its children end, so that is suspended while ours run.

use std::sync::{Mutex, PoisonError};

use libc::SIGCHLD;

use crate::os::unix::signals::{action, set_action};

struct State {
    keepers: usize,
    displaced: Option<libc::sigaction>,
}

static STATE: Mutex<State> = Mutex::new(State { keepers: 0, displaced: None });

/// The statuses of children can be waited for as long as one of these lives.
pub(crate) struct StatusGuard(());

impl StatusGuard {
    pub fn keep() -> Self {
        let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
        let found = action(SIGCHLD);
        let is_ignored = found.sa_sigaction == libc::SIG_IGN;
        if is_ignored || found.sa_flags & libc::SA_NOCLDWAIT != 0 {
            let mut keeping = found;
            keeping.sa_flags &= !libc::SA_NOCLDWAIT;
            if is_ignored {
                keeping.sa_sigaction = libc::SIG_DFL;
            }
            set_action(SIGCHLD, &keeping);
            state.displaced = Some(found);
        }
        state.keepers += 1;
        Self(())
    }
}

impl Drop for StatusGuard {
    fn drop(&mut self) {
        let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
        state.keepers -= 1;
        if state.keepers == 0
            && let Some(found) = state.displaced.take()
        {
            set_action(SIGCHLD, &found);
            // A host that ignores the signal never waits, so its children that ended meanwhile would stay as zombies.
            // SAFETY: `waitpid` accepts a null pointer for the status.
            while unsafe { libc::waitpid(-1, std::ptr::null_mut(), libc::WNOHANG) } > 0 {}
        }
    }
}
