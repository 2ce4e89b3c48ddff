//! A thread that keeps time while the engine's own thread is busy in Lua. It starts with the first alarm.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

type Key = (Instant, u64);

#[derive(Default)]
pub(super) struct Watchdog {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    alarms: BTreeMap<Key, Box<dyn FnOnce() + Send>>,
    serial: u64,
    started: bool,
    stopped: bool,
    wakes_at: Option<Instant>,
}

/// Dropping it calls the alarm off.
#[must_use]
pub(crate) struct Alarm(Option<(Arc<Watchdog>, Key)>);

impl Alarm {
    /// Lets it ring whatever becomes of this handle.
    pub fn detach(mut self) {
        self.0 = None;
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        if let Some((watchdog, key)) = self.0.take() {
            // Dropped outside the lock: an action may own further alarms.
            let action = watchdog.state.lock().alarms.remove(&key);
            drop(action);
        }
    }
}

impl Watchdog {
    pub fn after(self: &Arc<Self>, delay: Duration, action: Box<dyn FnOnce() + Send>) -> Alarm {
        let mut state = self.state.lock();
        let Some(deadline) = Instant::now().checked_add(delay).filter(|_| !state.stopped) else { return Alarm(None) };
        state.serial += 1;
        let key = (deadline, state.serial);
        state.alarms.insert(key, action);
        if !state.started {
            let watchdog = self.clone();
            state.started = std::thread::Builder::new().name("watchdog".into()).spawn(move || watchdog.run()).is_ok();
        } else if state.wakes_at.is_none_or(|wakes_at| deadline < wakes_at) {
            state.wakes_at = Some(deadline);
            self.changed.notify_one();
        }
        Alarm(Some((self.clone(), key)))
    }

    pub fn stop(&self) {
        let mut state = self.state.lock();
        state.stopped = true;
        let unrung = std::mem::take(&mut state.alarms);
        drop(state);
        self.changed.notify_one();
        drop(unrung);
    }

    fn run(&self) {
        let mut state = self.state.lock();
        while !state.stopped {
            let now = Instant::now();
            if let Some(due) = state.alarms.first_entry().filter(|alarm| alarm.key().0 <= now) {
                let action = due.remove();
                drop(state);
                action();
                state = self.state.lock();
                continue;
            }
            // Sleeping on for an alarm that was called off spares a wake-up for each of many short-lived ones.
            let first = state.alarms.first_key_value().map(|((deadline, _), _)| *deadline);
            state.wakes_at = first.or(state.wakes_at.filter(|wakes_at| *wakes_at > now));
            match state.wakes_at {
                Some(at) => _ = self.changed.wait_until(&mut state, at),
                None => self.changed.wait(&mut state),
            }
        }
    }
}
