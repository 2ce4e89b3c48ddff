//! A session as the engine holds it, and its queue of work.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use super::control::SessionControl;
use super::limit::SessionPermit;
use crate::command::{Aliases, Registry};
use crate::engine::Engine;
use crate::link::Stream;
use crate::session::{Chunk, Session};
use crate::task::LocalFuture;
use crate::text::Text;

pub(crate) struct SessionEntry {
    pub session: Rc<Session>,
    pub control: Arc<SessionControl>,
    pub aliases: RefCell<Arc<Aliases>>,
    /// The id and status of each of its jobs that has ended and not been waited for.
    pub finished_jobs: RefCell<VecDeque<(u64, i32)>>,
    /// The last complaint about the app's prompt function, so that it is made only once.
    pub prompt_failure: RefCell<Option<String>>,
    /// The declarations whose tools its front has.
    pub(super) tools_sent_for: RefCell<Option<Weak<Registry>>>,
    pub closing: Cell<bool>,
    /// `None` while no work is under way.
    queue: RefCell<Option<VecDeque<QueuedWork>>>,
    pub(super) permit: Cell<Option<SessionPermit>>,
}

pub(crate) struct QueuedWork {
    pub is_urgent: Box<dyn Fn() -> bool>,
    pub work: LocalFuture<'static, ()>,
}

impl SessionEntry {
    pub(super) fn new(session: Rc<Session>, control: Arc<SessionControl>, permit: Option<SessionPermit>) -> Self {
        Self {
            session,
            control,
            aliases: RefCell::default(),
            finished_jobs: RefCell::default(),
            prompt_failure: RefCell::default(),
            tools_sent_for: RefCell::default(),
            closing: Cell::new(false),
            queue: RefCell::default(),
            permit: Cell::new(permit),
        }
    }

    pub fn is_idle(&self) -> bool {
        self.queue.borrow().is_none()
    }

    /// Writes the banner or the farewell, which only a person at a prompt sees.
    pub fn greet(&self, text: Option<Text>) {
        if let Some(text) = text.filter(|_| self.session.facts().interactive) {
            let end = if text.plain().ends_with('\n') { "" } else { "\n" };
            self.session.write(Stream::Stdout, Chunk::Styled(&(text + Text::from(end))));
        }
    }
}

impl Drop for SessionEntry {
    fn drop(&mut self) {
        self.control.close_outbox();
    }
}

impl Engine {
    pub(crate) fn enqueue(self: &Rc<Self>, entry: &Rc<SessionEntry>, queued: QueuedWork) {
        let mut queue = entry.queue.borrow_mut();
        match &mut *queue {
            Some(waiting) => waiting.push_back(queued),
            None => {
                *queue = Some(VecDeque::new());
                self.start_queued(entry.clone(), queued);
            }
        }
    }

    fn start_queued(self: &Rc<Self>, entry: Rc<SessionEntry>, QueuedWork { is_urgent, work }: QueuedWork) {
        let engine = self.clone();
        self.runtime.executor.spawn_urgent(is_urgent, async move {
            work.await;
            let mut queue = entry.queue.borrow_mut();
            match queue.as_mut().and_then(VecDeque::pop_front) {
                Some(next) => engine.start_queued(entry.clone(), next),
                None => *queue = None,
            }
            engine.progress.notify();
        });
    }
}
