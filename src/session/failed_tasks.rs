//! The failures of tasks that count against a run.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A task's status, which whoever handles the failure takes out.
pub(crate) type TaskFailure = Rc<Cell<Option<i32>>>;

#[derive(Default)]
pub(crate) struct FailedTasks(RefCell<Vec<TaskFailure>>);

impl FailedTasks {
    pub fn note(&self, status: i32) -> TaskFailure {
        let mut failures = self.0.borrow_mut();
        if failures.len() == failures.capacity() {
            failures.retain(|failure| failure.get().is_some());
            // Nothing after a failure that can no longer be handled will ever be the first.
            if let Some(lasting) = failures.iter().position(|failure| Rc::strong_count(failure) == 1) {
                failures.truncate(lasting + 1);
            }
        }
        let failure = Rc::new(Cell::new(Some(status)));
        failures.push(failure.clone());
        failure
    }

    /// The status of the first that nobody has handled.
    pub fn get(&self) -> Option<i32> {
        self.0.borrow().iter().find_map(|failure| failure.get())
    }
}
