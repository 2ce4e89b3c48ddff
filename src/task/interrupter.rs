//! Gets the attention of the engine's thread while it runs a script, from any other thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::time::Duration;

use parking_lot::Mutex;

use super::watchdog::{Alarm, Watchdog};
use crate::os::interrupt::Sender;

/// How long a script may keep urgent requests waiting before they are served in the middle of it.
const PATIENCE: Duration = Duration::from_millis(100);

/// A script that has not answered a poke within this time is inside one C call.
const STUCK_AFTER: Duration = Duration::from_millis(400);

pub(crate) struct Interrupter {
    /// Without one, a permanent hook looks at the flags instead.
    signal: Option<Sender>,
    watchdog: Arc<Watchdog>,
    grace: Mutex<Duration>,
    in_script: AtomicBool,
    /// Counts the times that the script's thread has shown signs of life.
    heartbeat: AtomicU64,
    urgent: AtomicBool,
    overrun: AtomicBool,
    /// The next script to run is to be hurried.
    hurry_due: AtomicBool,
}

impl Interrupter {
    pub const DEFAULT_GRACE: Duration = Duration::from_secs(2);

    pub fn new(signal: Option<Sender>) -> Arc<Self> {
        Arc::new(Self {
            signal,
            watchdog: Arc::default(),
            grace: Mutex::new(Self::DEFAULT_GRACE),
            in_script: AtomicBool::new(false),
            heartbeat: AtomicU64::new(0),
            urgent: AtomicBool::new(false),
            overrun: AtomicBool::new(false),
            hurry_due: AtomicBool::new(false),
        })
    }

    /// How long cleanup may take after a cancel.
    pub fn grace(&self) -> Duration {
        *self.grace.lock()
    }

    pub fn set_grace(&self, grace: Duration) {
        *self.grace.lock() = grace;
    }

    /// Runs `action` on the watchdog's thread.
    pub fn after(&self, delay: Duration, action: impl FnOnce() + Send + 'static) -> Alarm {
        self.watchdog.after(delay, Box::new(action))
    }

    pub fn stop(&self) {
        self.watchdog.stop();
    }

    /// Makes a running script look at the flags. One that starts later does so by itself.
    pub fn poke(&self) {
        if let Some(signal) = self.signal.as_ref().filter(|_| self.in_script.load(SeqCst)) {
            signal.interrupt();
        }
    }

    /// Returns the former state.
    pub fn set_in_script(self: &Arc<Self>, in_script: bool) -> bool {
        self.beat();
        let was_in_script = self.in_script.swap(in_script, SeqCst);
        if in_script && self.hurry_due.load(SeqCst) {
            self.hurry_if_due();
        }
        was_in_script
    }

    pub fn beat(&self) {
        // Only the engine's thread writes it, so it needs no atomic addition.
        self.heartbeat.store(self.heartbeat.load(SeqCst).wrapping_add(1), std::sync::atomic::Ordering::Relaxed);
    }

    /// Has urgent tasks run soon, even if a script never gives way. Dropping the alarm says that they have run.
    pub fn hurry(self: &Arc<Self>) -> Alarm {
        let this = self.clone();
        self.after(PATIENCE, move || {
            this.urgent.store(true, SeqCst);
            this.poke();
        })
    }

    /// Like [`hurry`](Self::hurry), but only a script can keep urgent tasks waiting, so the alarm is not set until one
    /// runs. A short run thus ends without the watchdog's thread.
    pub fn hurry_once_in_script(self: &Arc<Self>) {
        self.hurry_due.store(true, SeqCst);
        if self.in_script.load(SeqCst) {
            self.hurry_if_due();
        }
    }

    fn hurry_if_due(self: &Arc<Self>) {
        if self.hurry_due.swap(false, SeqCst) {
            self.hurry().detach();
        }
    }

    /// Has whichever script runs after `delay` cancelled, unless the alarm is dropped first.
    pub fn limit(self: &Arc<Self>, delay: Duration) -> Alarm {
        let this = self.clone();
        self.after(delay, move || {
            this.overrun.store(true, SeqCst);
            this.poke();
        })
    }

    pub fn wants_attention(&self) -> bool {
        self.urgent.load(SeqCst) || self.overrun.load(SeqCst)
    }

    pub fn take_urgent(&self) -> bool {
        self.urgent.swap(false, SeqCst)
    }

    pub fn take_overrun(&self) -> bool {
        self.overrun.swap(false, SeqCst)
    }

    /// Calls `report` if, after `delay`, a script is running that cannot be interrupted.
    pub fn if_stuck(self: &Arc<Self>, delay: Duration, report: impl FnOnce() + Send + 'static) -> Alarm {
        let this = self.clone();
        self.after(delay, move || {
            let (before, later) = (this.heartbeat.load(SeqCst), this.clone());
            this.poke();
            let check = move || {
                if later.in_script.load(SeqCst) && later.heartbeat.load(SeqCst) == before {
                    report();
                }
            };
            this.after(STUCK_AFTER, check).detach();
        })
    }
}
