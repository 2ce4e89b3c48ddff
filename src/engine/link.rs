//! The seam, for a front in the engine's own process.

use std::sync::Arc;

use super::Control;
use crate::history::History;
use crate::link::{Event, Link, Request};

struct LocalLink(Arc<Control>);

impl Control {
    pub fn link(self: &Arc<Self>) -> Arc<dyn Link> {
        Arc::new(LocalLink(self.clone()))
    }

    /// For a front that is gone: what is still written to it is dropped, so nothing waits for it. False if the
    /// session was over already.
    pub fn hang_up(&self) -> bool {
        self.outbox.as_ref().is_some_and(|outbox| outbox.close())
    }
}

impl Link for LocalLink {
    fn send(&self, request: Request) {
        let (control, session) = (&self.0, self.0.id);
        match request {
            Request::Cancel(stop) => control.cancel(stop),
            Request::Close => control.close(),
            Request::Run { id, input } => {
                let ticket = control.ticket();
                control.post_run(input, move |engine, input| engine.run_for_front(session, id, input, ticket));
            }
            Request::Key { id, keys, draft } => {
                let ticket = control.ticket();
                control.sender.post(move |engine| engine.press(session, id, keys, draft, ticket));
            }
            other => control.sender.post(move |engine| engine.answer(session, other)),
        }
    }

    fn receive(&self) -> Option<Event> {
        self.0.outbox.as_ref()?.receive()
    }

    fn history(&self) -> History {
        self.0.sender.history.clone()
    }
}
