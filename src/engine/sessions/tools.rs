//! Tells the sessions that ask for it which tools the app has.

use std::rc::Rc;
use std::sync::Arc;

use super::entry::SessionEntry;
use crate::engine::Engine;
use crate::link::Event;

impl Engine {
    /// The `start` hooks may declare commands, and some clients ask for the list only once.
    pub(super) fn send_tools_when_ready(self: &Rc<Self>, entry: &Rc<SessionEntry>) {
        let (engine, entry) = (self.clone(), entry.clone());
        self.runtime.executor.spawn_urgent(|| true, async move {
            engine.ready().await;
            engine.send_tools(&entry);
        });
    }

    /// Sends them again wherever they were sent for other declarations than today's.
    pub(super) fn refresh_tools(&self) {
        let registry = Arc::downgrade(&self.runtime.live().registry());
        for entry in self.session_entries() {
            if entry.tools_sent_for.borrow().as_ref().is_some_and(|known| !known.ptr_eq(&registry)) {
                self.send_tools(&entry);
            }
        }
    }

    fn send_tools(&self, entry: &SessionEntry) {
        let (load, vocabulary) = (self.runtime.live(), self.vocabulary(&entry.session, None));
        entry.tools_sent_for.replace(Some(Arc::downgrade(&vocabulary.registry)));
        entry.session.send(Event::Tools(Arc::new(vocabulary.catalog(load.presets(&entry.session)))));
    }
}
