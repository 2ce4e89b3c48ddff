//! The deadlines that tasks sleep until.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::future::poll_fn;
use std::task::{Poll, Waker};
use std::time::Instant;

/// A deadline, and a serial number that keeps equal deadlines apart and in order.
type Key = (Instant, u64);

#[derive(Default)]
pub(super) struct Timers {
    waiting: RefCell<BTreeMap<Key, Waker>>,
    serial: Cell<u64>,
}

/// Forgets a deadline when its sleeper is dropped, so that a cancelled sleep wakes nothing.
struct Entry<'a>(&'a Timers, Key);

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        self.0.waiting.borrow_mut().remove(&self.1);
    }
}

impl Timers {
    /// Always gives way once, so that a loop of empty sleeps lets other tasks run.
    pub async fn wait_until(&self, deadline: Instant) {
        let entry = Entry(self, (deadline, self.serial.replace(self.serial.get() + 1)));
        let mut registered = false;
        poll_fn(|context| {
            let mut waiting = self.waiting.borrow_mut();
            if std::mem::replace(&mut registered, true) && !waiting.contains_key(&entry.1) {
                return Poll::Ready(());
            }
            waiting.insert(entry.1, context.waker().clone());
            Poll::Pending
        })
        .await;
    }

    pub fn next_deadline(&self) -> Option<Instant> {
        self.waiting.borrow().first_key_value().map(|((deadline, _), _)| *deadline)
    }

    pub fn wake_due(&self) {
        while self.next_deadline().is_some_and(|deadline| deadline <= Instant::now()) {
            let due = self.waiting.borrow_mut().pop_first();
            due.into_iter().for_each(|(_, waker)| waker.wake());
        }
    }
}
