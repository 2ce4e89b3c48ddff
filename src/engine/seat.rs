//! A session as the engine holds it: its queue of runs, from its opening to its close.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use super::sender::Place;
use super::{Control, Engine};
use crate::command::Aliases;
use crate::session::{Chunk, Kind, LogLevel, Session, ThemeSource};

use crate::link::{SessionOptions, Stream};
use crate::task::{LocalFuture, Reason};
use crate::text::Text;

pub(super) struct Seat {
    pub session: Rc<Session>,
    pub control: Arc<Control>,
    pub aliases: RefCell<Arc<Aliases>>,
    /// The id and status of each of its jobs that has ended and not been waited for.
    pub finished_jobs: RefCell<VecDeque<(u64, i32)>>,
    /// The last complaint about the app's prompt function, so that it is made only once.
    pub prompt_failure: RefCell<Option<String>>,
    pub closing: Cell<bool>,
    /// `None` while no turn is under way.
    queue: RefCell<Option<VecDeque<Turn>>>,
    place: Cell<Option<Place>>,
}

pub(super) struct Turn {
    pub is_urgent: Box<dyn Fn() -> bool>,
    pub work: LocalFuture<'static, ()>,
}

/// A session on its way to the engine.
pub(super) struct Admission {
    pub control: Arc<Control>,
    pub kind: Kind,
    pub options: SessionOptions,
    pub place: Option<Place>,
}

impl Seat {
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

impl Drop for Seat {
    fn drop(&mut self) {
        self.control.hang_up();
    }
}

impl Engine {
    pub(super) fn admit(self: &Rc<Self>, Admission { control, kind, mut options, place }: Admission) {
        let (runtime, theme, theme_text) = (&self.runtime, options.theme.take(), options.theme_text.take());
        let session = Session::new(control.id, kind, options, control.outbox.clone(), &runtime.sessions);
        if self.is_stopping() && kind != Kind::Host {
            return session.close(None);
        }
        let load = runtime.live();
        session.module.replace(load.registry().home.clone());
        let interactive = session.facts().interactive;
        let (finished_jobs, prompt_failure, closing, queue, aliases) = Default::default();
        let seat = Rc::new(Seat {
            session,
            control,
            aliases,
            finished_jobs,
            prompt_failure,
            closing,
            queue,
            place: Cell::new(place),
        });
        self.seats.borrow_mut().insert(seat.session.id, seat.clone());
        seat.greet(load.settings().banner.clone());
        runtime.sessions.join(&seat.session);

        // A client must not make an embedded shell read files that its prompt could not.
        let source = theme.and_then(|name| match ThemeSource::named(&name) {
            ThemeSource::File(_) if kind != Kind::Console && !runtime.options.powers => {
                theme_text.map(|text| ThemeSource::Sent { name, text })
            }
            source => Some(source),
        });
        let (look, warnings) = match source.map(|source| source.read(&load.settings().styles)) {
            Some(Ok((look, warnings))) => (Some(look), warnings),
            unread => (None, unread.and_then(Result::err).into_iter().collect()),
        };
        seat.session.set_look(look);
        warnings.into_iter().for_each(|warning| seat.session.log(LogLevel::Warn, &warning.into()));

        if kind == Kind::Console {
            self.start_in(&seat);
        }
        // Whoever attaches after a change would otherwise run the old code unawares.
        if self.watching.stale.get() && (interactive || seat.session.facts().stdin) {
            seat.session.notice(super::watching::STALE);
        }
        if interactive {
            self.load_aliases(&seat);
            let (engine, opened) = (self.clone(), seat.clone());
            let work = async move {
                engine.send_prompt(&opened).await;
                if kind == Kind::Console {
                    engine.runtime.executor.spawn(engine.clone().watch_in_a_moment());
                }
            };
            self.enqueue(&seat, Turn { is_urgent: Box::new(|| true), work: Box::pin(work) });
        }
    }

    pub(super) fn enqueue(self: &Rc<Self>, seat: &Rc<Seat>, turn: Turn) {
        let mut queue = seat.queue.borrow_mut();
        match &mut *queue {
            Some(waiting) => waiting.push_back(turn),
            None => {
                *queue = Some(VecDeque::new());
                self.take_turn(seat.clone(), turn);
            }
        }
    }

    fn take_turn(self: &Rc<Self>, seat: Rc<Seat>, Turn { is_urgent, work }: Turn) {
        let engine = self.clone();
        self.runtime.executor.spawn_urgent(is_urgent, async move {
            work.await;
            let mut queue = seat.queue.borrow_mut();
            match queue.as_mut().and_then(VecDeque::pop_front) {
                Some(next) => engine.take_turn(seat.clone(), next),
                None => *queue = None,
            }
            engine.progress.notify();
        });
    }

    /// Ends a session after its queued runs. A run with no terminal waits for its jobs; any other end cancels them.
    pub(super) fn close(self: &Rc<Self>, seat: &Rc<Seat>, status: Option<i32>) {
        if seat.closing.replace(true) {
            return;
        }
        let (engine, closing) = (self.clone(), seat.clone());
        let work = async move {
            let (session, ticket) = (&closing.session, closing.control.front_ticket());
            let waits = session.kind != Kind::Host && !session.facts().interactive && !closing.control.is_terminated();
            let waited = if waits { engine.wait_for_jobs(&closing, None, &ticket.cancel).await } else { Ok(()) };
            engine.cancel_jobs(session.id, Reason::Unwanted);
            engine.jobs_ended(session.id).await;
            drop(ticket);
            let of_the_app = engine.runtime.background.failed_task.get().filter(|_| session.kind == Kind::Console);
            let failed_task = session.failed_task.get().or(of_the_app).filter(|_| waits);
            let status = status.or(waited.err().map(|fault| fault.status())).or(failed_task);
            match session.kind {
                Kind::Console => engine.stop_with(status),
                _ => {
                    let farewell = engine.runtime.live().settings().farewell.clone();
                    closing.greet(farewell.filter(|_| !closing.control.is_terminated()));
                    engine.dismiss(&closing, status);
                }
            }
        };
        self.enqueue(seat, Turn { is_urgent: Box::new(|| true), work: Box::pin(work) });
    }

    pub(super) fn dismiss(&self, seat: &Seat, status: Option<i32>) {
        self.seats.borrow_mut().remove(&seat.session.id);
        self.runtime.forget_session(seat.session.id);
        if seat.session.facts().interactive {
            self.runtime.history.save();
        }
        // The place is free before the front hears of the end, so its next connection finds it so.
        seat.place.take();
        seat.session.close(status);
    }
}
