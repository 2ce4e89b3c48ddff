//! A session as the engine holds it: its queue of runs, from its opening to its close.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use super::control::SessionControl;
use crate::command::Aliases;
use crate::engine::Engine;
use crate::engine::sender::SessionPermit;
use crate::session::{Chunk, LogLevel, Session, SessionKind, ThemeSource};

use crate::link::{SessionOptions, Stream};
use crate::task::{LocalFuture, Reason};
use crate::text::Text;

pub(crate) struct SessionEntry {
    pub session: Rc<Session>,
    pub control: Arc<SessionControl>,
    pub aliases: RefCell<Arc<Aliases>>,
    /// The id and status of each of its jobs that has ended and not been waited for.
    pub finished_jobs: RefCell<VecDeque<(u64, i32)>>,
    /// The last complaint about the app's prompt function, so that it is made only once.
    pub prompt_failure: RefCell<Option<String>>,
    pub closing: Cell<bool>,
    /// `None` while no turn is under way.
    queue: RefCell<Option<VecDeque<QueuedWork>>>,
    permit: Cell<Option<SessionPermit>>,
}

pub(crate) struct QueuedWork {
    pub is_urgent: Box<dyn Fn() -> bool>,
    pub work: LocalFuture<'static, ()>,
}

/// A session on its way to the engine.
pub(crate) struct NewSession {
    pub control: Arc<SessionControl>,
    pub kind: SessionKind,
    pub options: SessionOptions,
    pub permit: Option<SessionPermit>,
}

impl SessionEntry {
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
    pub(crate) fn add_session(self: &Rc<Self>, NewSession { control, kind, mut options, permit }: NewSession) {
        let (runtime, theme, theme_text) = (&self.runtime, options.theme.take(), options.theme_text.take());
        let session = Session::new(control.id, kind, options, control.outbox.clone(), &runtime.sessions);
        if self.is_stopping() && kind != SessionKind::Host {
            return session.close(None);
        }
        let load = runtime.live();
        session.module.replace(load.registry().home.clone());
        let interactive = session.facts().interactive;
        let (finished_jobs, prompt_failure, closing, queue, aliases) = Default::default();
        let entry = Rc::new(SessionEntry {
            session,
            control,
            aliases,
            finished_jobs,
            prompt_failure,
            closing,
            queue,
            permit: Cell::new(permit),
        });
        self.sessions.borrow_mut().insert(entry.session.id, entry.clone());
        entry.greet(load.settings().banner.clone());
        runtime.sessions.join(&entry.session);

        // A client must not make an embedded shell read files that its prompt could not.
        let source = theme.and_then(|name| match ThemeSource::named(&name) {
            ThemeSource::File(_) if kind != SessionKind::Console && !runtime.options.powers => {
                theme_text.map(|text| ThemeSource::Sent { name, text })
            }
            source => Some(source),
        });
        let (loaded_theme, warnings) = match source.map(|source| source.read(&load.settings().styles)) {
            Some(Ok((loaded_theme, warnings))) => (Some(loaded_theme), warnings),
            unread => (None, unread.and_then(Result::err).into_iter().collect()),
        };
        entry.session.set_theme(loaded_theme);
        warnings.into_iter().for_each(|warning| entry.session.log(LogLevel::Warn, &warning.into()));

        if kind == SessionKind::Console {
            self.start_in(&entry);
        }
        // Whoever attaches after a change would otherwise run the old code unawares.
        if self.watching.stale.get() && (interactive || entry.session.facts().stdin) {
            entry.session.notice(crate::engine::app::STALE);
        }
        if interactive {
            self.load_aliases(&entry);
            let (engine, opened) = (self.clone(), entry.clone());
            let work = async move {
                engine.send_prompt(&opened).await;
                if kind == SessionKind::Console {
                    engine.runtime.executor.spawn(engine.clone().watch_in_a_moment());
                }
            };
            self.enqueue(&entry, QueuedWork { is_urgent: Box::new(|| true), work: Box::pin(work) });
        }
    }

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
        // The place is free before the front hears of the end, so its next connection finds it so.
        entry.permit.take();
        entry.session.close(status);
    }
}
