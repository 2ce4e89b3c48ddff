//! Piped input that a program may read while the script goes on, until another reader wants it back.

use std::cell::Cell;

use crate::task::Notifier;

#[derive(Default)]
pub(crate) struct InputLoan {
    is_recalled: Cell<bool>,
    is_returned: Cell<bool>,
    changed: Notifier,
}

impl InputLoan {
    /// Waits until what the program has not read is with the session again.
    pub async fn recall(&self) {
        self.is_recalled.set(true);
        self.changed.notify();
        self.changed.until(|| self.is_returned.get().then_some(())).await;
    }

    pub async fn recalled(&self) {
        self.changed.until(|| self.is_recalled.get().then_some(())).await;
    }

    pub fn mark_returned(&self) {
        self.is_returned.set(true);
        self.changed.notify();
    }
}
