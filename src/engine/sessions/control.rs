//! The part of a session that other threads hold. A cancel acts here at once, without waiting for the engine.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use parking_lot::Mutex;

use crate::engine::{Engine, EngineSender};
use crate::link::{Event, Input, Stop};
use crate::session::Outbox;
use crate::task::{Alarm, Cancel, Reason};

/// The built-ins that must get through while a script is busy, since they are how one gets rid of it.
pub(crate) const URGENT: [&str; 4] = ["cancel", "jobs", "shutdown", "exit"];

pub(crate) struct SessionControl {
    pub(crate) id: u64,
    pub(crate) sender: EngineSender,
    pub(crate) outbox: Option<Arc<Outbox>>,
    interactive: bool,
    /// Why all its runs are cancelled, once they are.
    terminated: OnceLock<Reason>,
    /// The tokens of the runs that have not ended, the current one first.
    runs: Mutex<VecDeque<Cancel>>,
}

/// Keeps a run among those that a cancel can reach, until it is dropped.
pub(crate) struct RegisteredRun {
    control: Arc<SessionControl>,
    pub cancel: Cancel,
}

impl Drop for RegisteredRun {
    fn drop(&mut self) {
        let mut runs = self.control.runs.lock();
        if let Some(at) = runs.iter().position(|run| run.is(&self.cancel)) {
            runs.remove(at);
        }
    }
}

impl SessionControl {
    pub(crate) fn new(id: u64, sender: EngineSender, outbox: Option<Arc<Outbox>>, interactive: bool) -> Self {
        Self { id, sender, outbox, interactive, terminated: OnceLock::new(), runs: Mutex::default() }
    }

    /// Registers a run behind those that there are.
    pub(crate) fn register_run(self: &Arc<Self>) -> RegisteredRun {
        let cancel = Cancel::new(&self.sender.interrupter);
        self.runs.lock().push_back(cancel.clone());
        if let Some(reason) = self.terminated.get() {
            cancel.request(*reason);
        }
        RegisteredRun { control: self.clone(), cancel }
    }

    /// Registers something that the engine does now, ahead of any queued run.
    pub(crate) fn register_run_first(self: &Arc<Self>) -> RegisteredRun {
        let cancel = Cancel::new(&self.sender.interrupter);
        self.runs.lock().push_front(cancel.clone());
        RegisteredRun { control: self.clone(), cancel }
    }

    pub(crate) fn is_terminated(&self) -> bool {
        self.terminated.get().is_some()
    }

    /// Posts the call that starts a run of `input`.
    pub(crate) fn post_run(&self, input: Input, call: impl FnOnce(&Rc<Engine>, Input) + Send + 'static) {
        let first_word = match &input {
            Input::Line(line) | Input::Typed(line) => line.split_whitespace().next(),
            Input::Words(words) => words.first().map(String::as_str),
            Input::Stdin { .. } | Input::Tool(_) => None,
        };
        match first_word.is_some_and(|word| URGENT.iter().any(|urgent| urgent.eq_ignore_ascii_case(word))) {
            true => self.sender.post_urgent(move |engine| call(engine, input)),
            false => self.sender.post(move |engine| call(engine, input)),
        }
    }

    /// Cancels every run, without a word. A second time cuts their cleanup short.
    pub(crate) fn terminate(&self, reason: Reason) {
        let again = self.terminated.set(reason).is_err();
        for run in self.runs.lock().clone() {
            if again { run.force(reason) } else { _ = run.request(reason) }
        }
    }

    pub fn cancel(&self, stop: Stop) {
        let grace = self.sender.interrupter.grace();
        let current = self.runs.lock().front().cloned();
        let patience = match (stop, current) {
            (Stop::Terminate, _) => {
                let patience = if self.is_terminated() { Duration::ZERO } else { grace };
                self.terminate(Reason::Unwanted);
                Some(patience)
            }
            (Stop::Interrupt, None) => None,
            // A person decides whether to give up on a stuck command; a script cannot press Ctrl-C again.
            (Stop::Interrupt, Some(run)) if run.escalate(Reason::Interrupt) => (!self.interactive).then_some(grace),
            (Stop::Interrupt, Some(_)) => Some(Duration::ZERO),
        };
        // An alarm for a client that has hung up would only hold its memory until it rings.
        if let Some(patience) = patience.filter(|_| self.outbox.as_ref().is_some_and(|outbox| !outbox.is_closed())) {
            self.report_if_stuck(patience, Reason::Interrupt).detach();
        }
        let id = self.id;
        self.sender.post_urgent(move |engine| engine.follow_cancel(id, stop));
    }

    /// Tells the front if, after `delay`, Lua is inside a C call that no cancel can reach.
    pub(crate) fn report_if_stuck(&self, delay: Duration, reason: Reason) -> Alarm {
        let outbox = self.outbox.clone();
        self.sender.interrupter.if_stuck(delay, move || {
            outbox.iter().for_each(|outbox| outbox.send(Event::Stuck { status: reason.status() }));
        })
    }

    pub fn close(&self) {
        self.sender.post_urgent(self.closing_call());
    }

    /// Like `close`, but it does not interrupt a script that is busy.
    #[cfg(feature = "cli")]
    pub fn close_in_turn(&self) {
        self.sender.post(self.closing_call());
    }

    fn closing_call(&self) -> impl FnOnce(&Rc<Engine>) + use<> {
        let id = self.id;
        move |engine| engine.session_entry(id).iter().for_each(|entry| engine.close(entry, None))
    }
}
