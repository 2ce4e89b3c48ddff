//! A progress bar's state, and telling the front about it no more often than an eye can follow.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::Session;
use crate::link::{Bar, Event};
use crate::text::Text;

pub(crate) struct Progress {
    /// `None` where nothing is drawn.
    session: Option<Rc<Session>>,
    id: u64,
    label: Text,
    total: Option<u64>,
    position: Cell<u64>,
    sent_at: Cell<Option<Instant>>,
    /// The front has yet to hear of the position.
    behind: Cell<bool>,
    finished: Cell<bool>,
}

impl Progress {
    pub const INTERVAL: Duration = Duration::from_millis(50);

    pub fn start(session: &Rc<Session>, id: u64, label: Text, total: Option<u64>) -> Self {
        let session = session.facts().progress.then(|| session.clone());
        let (position, sent_at, behind, finished) = Default::default();
        let progress = Self { session, id, label, total, position, sent_at, behind, finished };
        progress.send();
        progress
    }

    pub fn position(&self) -> u64 {
        self.position.get()
    }

    /// True if the caller should [`catch_up`](Self::catch_up) after the interval, in case no further move comes.
    pub fn set(&self, position: u64) -> bool {
        self.position.set(self.total.map_or(position, |total| position.min(total)));
        if self.session.is_none() || self.finished.get() {
            return false;
        }
        if self.sent_at.get().is_none_or(|at| at.elapsed() >= Self::INTERVAL) {
            self.send();
            return false;
        }
        !self.behind.replace(true)
    }

    pub fn catch_up(&self) {
        if self.behind.take() && !self.finished.get() {
            self.send();
        }
    }

    fn send(&self) {
        let Some(outbox) = self.session.as_ref().and_then(|session| session.outbox()) else { return };
        let bar = Bar { id: self.id, label: self.label.clone(), position: self.position.get(), total: self.total };
        if outbox.send_if_room(Event::Progress(bar)) {
            self.sent_at.set(Some(Instant::now()));
        }
    }

    pub fn is_finished(&self) -> bool {
        self.finished.get()
    }

    pub fn finish(&self) {
        if let Some(session) = &self.session
            && !self.finished.get()
            && self.sent_at.get().is_some()
        {
            session.send(Event::ProgressEnd { id: self.id });
        }
        self.finished.set(true);
    }
}
