//! The [`Link`] for a front in the engine's own process.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::control::SessionControl;
use crate::history::History;
use crate::link::{Event, Link, Request};

struct LocalLink(Arc<SessionControl>);

impl SessionControl {
    pub fn link(self: &Arc<Self>) -> Arc<dyn Link> {
        Arc::new(LocalLink(self.clone()))
    }

    /// For a front that is gone: what is still written to it is dropped, so nothing waits for it. False if the
    /// session was over already.
    pub fn close_outbox(&self) -> bool {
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
                let registered = control.register_run();
                control.post_run(input, move |engine, input| engine.run_for_front(session, id, input, registered));
            }
            Request::Key { id, keys, draft } => {
                let registered = control.register_run();
                control.sender.post(move |engine| engine.press(session, id, keys, draft, registered));
            }
            other => control.sender.post(move |engine| engine.answer(session, other)),
        }
    }

    fn receive(&self) -> Option<Event> {
        self.0.outbox.as_ref()?.receive()
    }

    fn intercept(&self, take: &mut dyn FnMut(Event) -> ControlFlow<Option<Event>>) {
        if let Some(outbox) = &self.0.outbox {
            outbox.intercept(take);
        }
    }

    fn history(&self) -> History {
        self.0.sender.history.clone()
    }
}
