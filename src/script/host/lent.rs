//! Carries a host's `&mut` state across the Lua calls between `poll` and a host function.

use std::any::Any;
use std::cell::Cell;
use std::ptr::NonNull;

#[derive(Default)]
pub(super) struct Lent(Cell<Option<NonNull<dyn Any>>>);

/// Puts a former value back, even during a panic.
struct Restore<'a>(&'a Lent, Option<NonNull<dyn Any>>);

impl Drop for Restore<'_> {
    fn drop(&mut self) {
        self.0.0.set(self.1);
    }
}

impl Lent {
    pub fn during<T>(&self, state: &mut dyn Any, work: impl FnOnce() -> T) -> T {
        let _restore = Restore(self, self.0.replace(Some(NonNull::from(state))));
        work()
    }

    /// `None` if nothing is lent, or if a caller further up is using it.
    pub fn with<T>(&self, work: impl FnOnce(Option<&mut dyn Any>) -> T) -> T {
        let restore = Restore(self, self.0.take());
        // SAFETY: the pointer is in the cell only while `during` holds the exclusive borrow that it was made from, and
        // it stays out of the cell until `work` returns. So this is the only reference, and it cannot outlive the state.
        work(restore.1.map(|mut state| unsafe { state.as_mut() }))
    }
}
