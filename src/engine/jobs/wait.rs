//! Waiting for jobs, without letting two of them wait for each other.

use std::rc::Rc;

use super::list::{Waiter, Work, WorkItem, cancelled, no_such_job};
use crate::engine::Engine;
use crate::engine::sessions::SessionEntry;
use crate::script::{Failure, Fault};
use crate::task::Cancel;

impl Work {
    /// The keys of the items that cannot end before `task` does: its own, those that wait for it, and so on.
    fn held_up_by(&self, task: &Cancel) -> Vec<u64> {
        let items = self.items.borrow();
        let mut waiters: Vec<_> = self.waiters.borrow().iter().filter_map(|waiter| waiter.upgrade()).collect();
        let (mut held, mut tasks) = (Vec::new(), vec![task.clone()]);
        while let Some(task) = tasks.pop() {
            for (key, item) in items.iter().filter(|(_, item)| item.cancel.serves_same_task(&task)) {
                held.push(*key);
                let behind = waiters.extract_if(.., |waiter| item.is(waiter.id, waiter.session));
                tasks.extend(behind.map(|waiter| waiter.task.clone()));
            }
        }
        held.sort_unstable();
        held
    }
}

impl Engine {
    fn is_serving_urgent(&self) -> bool {
        self.busy.borrow().is_some()
    }

    /// Fails, without a further message, with the status of the first of them that failed.
    pub(crate) async fn wait_for_jobs(
        &self,
        entry: &SessionEntry,
        id: Option<u64>,
        cancel: &Cancel,
    ) -> Result<(), Fault> {
        let (work, session) = (&self.work, entry.session.id);
        let held = work.held_up_by(cancel);
        let awaited = |(key, item): (&u64, &WorkItem)| item.is(id, session) && held.binary_search(key).is_err();
        let is_pending = || work.items.borrow().iter().any(awaited);
        let is_meant = |(finished, _): &(u64, i32)| id.is_none_or(|id| id == *finished);
        if let Some(number) = id.filter(|_| !is_pending() && !entry.finished_jobs.borrow().iter().any(is_meant)) {
            return Err(match work.any(|item| item.is(id, session)) {
                true => format!("cannot wait for job {number}, which cannot end before this wait does").into(),
                false => no_such_job(id),
            });
        }
        if self.runtime.executor.is_blocked() && !self.is_serving_urgent() && is_pending() {
            return Err("cannot wait for a job inside a callback of a C function: no job can run there"
                .to_owned()
                .into());
        }
        let waiter = Rc::new(Waiter { task: cancel.clone(), id, session });
        work.waiters.borrow_mut().retain(|waiter| waiter.strong_count() > 0);
        work.waiters.borrow_mut().push(Rc::downgrade(&waiter));
        cancel.guard(self.progress.until(|| (!is_pending()).then_some(()))).await?;
        let (meant, others): (Vec<_>, Vec<_>) = entry.finished_jobs.take().into_iter().partition(is_meant);
        entry.finished_jobs.replace(others.into());
        // Whoever cancelled a job knows, so that counts as a failure only for one who asks about that very job.
        match meant.into_iter().find(|(_, status)| *status != 0 && (id.is_some() || *status != cancelled())) {
            Some((id, status)) => Err(Fault::Failed(Failure {
                reported: true,
                ..Failure::new(format!("job {id} failed")).with_status(status)
            })),
            None => Ok(()),
        }
    }
}
