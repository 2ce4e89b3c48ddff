//! Closing a session.

use std::rc::Rc;

use super::entry::{QueuedWork, SessionEntry};
use crate::engine::Engine;
use crate::session::SessionKind;
use crate::task::Reason;

impl Engine {
    /// Ends a session after its queued runs. A run with no terminal waits for its jobs; any other end cancels them.
    pub(crate) fn close(self: &Rc<Self>, entry: &Rc<SessionEntry>, status: Option<i32>) {
        if entry.closing.replace(true) {
            return;
        }
        let (engine, closing) = (self.clone(), entry.clone());
        let work = async move {
            let (session, registered) = (&closing.session, closing.control.register_run_first());
            let waits =
                session.kind != SessionKind::Host && !session.facts().interactive && !closing.control.is_terminated();
            let waited = if waits { engine.wait_for_jobs(&closing, None, &registered.cancel).await } else { Ok(()) };
            engine.cancel_jobs(session.id, Reason::Unwanted);
            engine.jobs_ended(session.id).await;
            drop(registered);
            let of_the_app =
                engine.runtime.background.failed_task.get().filter(|_| session.kind == SessionKind::Console);
            let failed_task = session.failed_task.get().or(of_the_app).filter(|_| waits);
            let status = status.or(waited.err().map(|fault| fault.status())).or(failed_task);
            match session.kind {
                SessionKind::Console => engine.stop_with(status),
                _ => {
                    let farewell = engine.runtime.live().settings().farewell.clone();
                    closing.greet(farewell.filter(|_| !closing.control.is_terminated()));
                    engine.remove_session(&closing, status);
                }
            }
        };
        self.enqueue(entry, QueuedWork { is_urgent: Box::new(|| true), work: Box::pin(work) });
    }

    pub(crate) fn remove_session(&self, entry: &SessionEntry, status: Option<i32>) {
        self.sessions.borrow_mut().remove(&entry.session.id);
        self.runtime.forget_session(entry.session.id);
        if entry.session.facts().interactive {
            self.runtime.history.save();
        }
        // The permit is given back before the front hears of the end, so that its next connection finds room.
        entry.permit.take();
        entry.session.close(status);
    }
}
