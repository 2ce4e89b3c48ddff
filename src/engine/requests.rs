//! The requests of a front that are not runs.

use std::rc::Rc;

use super::Engine;
use super::run::foreground;
use super::sessions::{RegisteredRun, SessionEntry};
use crate::link::{Draft, Event, Request, Stop};
use crate::script::{self, Context, EngineCalls, Fault, Hook};
use crate::session::{LogLevel, SessionKind};
use crate::task::Reason;

impl Engine {
    pub(super) fn answer(self: &Rc<Self>, session: u64, request: Request) {
        let Some(entry) = self.session_entry(session) else { return };
        let (engine, session) = (self.clone(), entry.session.clone());
        match request {
            Request::Reply { id, reply } => session.reply(id, reply),
            Request::Complete { id, line, cursor } => self.runtime.executor.spawn(async move {
                session.send(Event::Completed { id, completions: engine.complete(&session, &line, cursor).await });
            }),
            Request::Facts(facts) => {
                let (size, was) = ((facts.columns, facts.rows), (session.facts().columns, session.facts().rows));
                session.set_facts(facts);
                if size != was {
                    self.raise(&entry, Hook::Resize, size);
                }
            }
            // A client's signals are its own business; a service must not take them for its own.
            Request::Signal(name) if session.kind == SessionKind::Console => self.raise(&entry, Hook::Signal, name),
            Request::Signal(_) | Request::Run { .. } | Request::Key { .. } | Request::Cancel(_) | Request::Close => {}
        }
    }

    /// A key's handler has the terminal as a command does, for as long as a menu or an editor may take.
    pub(super) fn press(self: &Rc<Self>, session: u64, id: u64, keys: String, draft: Draft, registered: RegisteredRun) {
        let Some(entry) = self.session_entry(session) else { return };
        let (engine, session) = (self.clone(), entry.session.clone());
        self.runtime.executor.spawn(async move {
            let context = foreground(&session, registered.cancel.clone(), None);
            let edited =
                script::run_key_handler(&engine.runtime, &context, &engine.runtime.live(), &keys, &draft).await;
            drop(registered);
            let edited = edited.map_err(|fault| engine.complain(&context, &format!("the handler of {keys}"), &fault));
            session.send(Event::Edited { id, draft: edited.unwrap_or(draft) });
        });
    }

    fn raise(self: &Rc<Self>, entry: &SessionEntry, hook: Hook, arguments: impl crate::script::HookArguments) {
        self.raise_in(self.background_context(&entry.session), hook, arguments);
    }

    /// Calls the hooks of an event in a task of their own.
    pub fn raise_in(self: &Rc<Self>, context: Context, hook: Hook, arguments: impl crate::script::HookArguments) {
        let (runtime, load, inner) = (self.runtime.clone(), self.runtime.live(), context.clone());
        if load.has_hook(hook) {
            let task = async move {
                script::run_hooks(&runtime, &inner, &load, hook, arguments).await;
                inner.cancel.reason().map_or(Ok(()), |reason| Err(reason.into()))
            };
            self.clone().spawn(context, Box::pin(task));
        }
    }

    /// Logs why a script that ran between two keys gave no result.
    pub(super) fn complain(self: &Rc<Self>, context: &Context, what: &str, fault: &Fault) {
        match fault {
            Fault::Cancelled(Reason::Exit(status)) => self.exit_from(context.session(), *status),
            Fault::Cancelled(Reason::Timeout) => {
                context.log(LogLevel::Warn, format!("{what} took over a second").into())
            }
            Fault::Cancelled(_) => {}
            Fault::Failed(failure) => {
                context.log(LogLevel::Error, format!("{what} failed: {}", failure.message).into())
            }
        }
    }

    /// What a cancel does beyond the session's runs, which the front's own thread has seen to.
    pub(super) fn follow_cancel(&self, session: u64, stop: Stop) {
        if stop == Stop::Terminate {
            self.cancel_jobs(session, Reason::Unwanted);
        }
        // A job or a timer that never gives way is what keeps the user waiting, unless it is another session's.
        let Some(busy) = self.busy.borrow().clone().filter(|busy| !busy.activity.foreground) else { return };
        let is_ownerless = busy.session().kind == SessionKind::Background || busy.session().is_closed();
        if stop == Stop::Interrupt && (busy.session().id == session || is_ownerless) {
            busy.activity.cancel.escalate(Reason::Interrupt);
        }
    }
}
