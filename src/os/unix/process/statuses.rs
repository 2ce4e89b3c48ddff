//! A process that ignores SIGCHLD is told nothing of how its children end, so that is suspended while ours run.

use libc::SIGCHLD;
use parking_lot::Mutex;
use rustix::process::{WaitOptions, wait};

use crate::os::unix::signals::action::{action, set_action};

struct State {
    guards: usize,
    displaced: Option<libc::sigaction>,
}

static STATE: Mutex<State> = Mutex::new(State { guards: 0, displaced: None });

/// The statuses of children can be waited for as long as one of these lives.
pub(crate) struct StatusGuard(());

impl StatusGuard {
    pub fn keep() -> Self {
        let mut state = STATE.lock();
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
        state.guards += 1;
        Self(())
    }
}

impl Drop for StatusGuard {
    fn drop(&mut self) {
        let mut state = STATE.lock();
        state.guards -= 1;
        if state.guards == 0
            && let Some(found) = state.displaced.take()
        {
            set_action(SIGCHLD, &found);
            // A host that ignores the signal never waits, so its children that ended meanwhile would stay as zombies.
            while let Ok(Some(_)) = wait(WaitOptions::NOHANG) {}
        }
    }
}
