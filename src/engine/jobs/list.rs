//! Everything that is under way: running lines, jobs and scripts' own tasks. Listing and cancelling them.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::time::Instant;

use crate::command::Vocabulary;
use crate::engine::Engine;
use crate::engine::run::Runner;
use crate::line::Chain;
use crate::script::{Context, Fault, JobInfo};
use crate::task::{Cancel, Reason};

/// It stops an alias that starts itself twice from filling the memory.
const MOST_JOBS: usize = 4096;

/// How many ended jobs a session remembers for `wait`.
const REMEMBERED: usize = 1024;

#[derive(Default)]
pub(crate) struct Work {
    pub(super) items: RefCell<BTreeMap<u64, WorkItem>>,
    pub(super) waiters: RefCell<Vec<Weak<Waiter>>>,
    last_id: Cell<u64>,
}

pub(super) struct WorkItem {
    session: u64,
    pub cancel: Cancel,
    /// A script's task has none, and is not listed, unless it is found busy.
    line: Option<ListedLine>,
}

struct ListedLine {
    /// A running line gets one only when it is first listed, so that the first job is job 1.
    id: Cell<Option<u64>>,
    text: Rc<str>,
    /// To find the secrets in the text.
    vocabulary: Vocabulary,
    is_job: bool,
    began: Instant,
}

/// A task that waits for the line with this id, or else for the jobs of this session.
pub(super) struct Waiter {
    pub task: Cancel,
    pub id: Option<u64>,
    pub session: u64,
}

/// Keeps its work in the list until it is dropped.
pub(crate) struct RegisteredWork(Rc<Engine>, u64);

impl Drop for RegisteredWork {
    fn drop(&mut self) {
        let item = self.0.work.items.borrow_mut().remove(&self.1);
        drop(item);
        self.0.progress.notify();
    }
}

impl Work {
    fn next_id(&self) -> u64 {
        self.last_id.update(|id| id + 1);
        self.last_id.get()
    }

    fn job_count(&self) -> usize {
        let items = self.items.borrow();
        let lines = items.values().filter_map(|item| item.line.as_ref());
        lines.filter(|line| line.is_job).count()
    }

    fn tokens(&self, wanted: impl Fn(&WorkItem) -> bool) -> Vec<Cancel> {
        self.items.borrow().values().filter(|item| wanted(item)).map(|item| item.cancel.clone()).collect()
    }

    pub(super) fn any(&self, wanted: impl Fn(&WorkItem) -> bool) -> bool {
        self.items.borrow().values().any(wanted)
    }
}

impl ListedLine {
    fn running(text: Rc<str>, vocabulary: Vocabulary) -> Self {
        Self { id: Cell::new(None), text, vocabulary, is_job: false, began: Instant::now() }
    }
}

impl WorkItem {
    /// The line with this id, or else any job of `session`.
    pub fn is(&self, id: Option<u64>, session: u64) -> bool {
        let Some(line) = &self.line else { return false };
        match id {
            Some(_) => line.id.get() == id,
            None => line.is_job && self.session == session,
        }
    }
}

impl Engine {
    fn register(self: &Rc<Self>, context: &Context, line: Option<ListedLine>) -> RegisteredWork {
        let (key, cancel) = (self.runtime.next_serial(), context.activity.cancel.clone());
        if self.is_stopping() && !context.activity.foreground {
            cancel.request(Reason::Unwanted);
        }
        self.work.items.borrow_mut().insert(key, WorkItem { session: context.session().id, cancel, line });
        RegisteredWork(self.clone(), key)
    }

    pub(crate) fn register_task(self: &Rc<Self>, context: &Context) -> RegisteredWork {
        self.register(context, None)
    }

    pub(crate) fn register_line(self: &Rc<Self>, context: &Context, text: Rc<str>) -> RegisteredWork {
        self.register(context, Some(ListedLine::running(text, self.vocabulary(context.session(), None))))
    }

    /// Runs `chain` in the background, in the module that it was started from.
    pub(crate) fn start_job(
        self: &Rc<Self>,
        context: &Context,
        vocabulary: Vocabulary,
        chain: Chain,
    ) -> Result<(), Fault> {
        if self.work.job_count() >= MOST_JOBS {
            return Err(format!("the limit of {MOST_JOBS} jobs is reached").into());
        }
        let (id, text): (_, Rc<str>) = (self.work.next_id(), chain.to_string().into());
        let context = Context { depth: context.depth, ..context.detached(self.token()) };
        let runner = Runner::for_job(self, vocabulary.module.as_ref().map(|module| module.name.clone()), id);
        let shown = context.session().facts().interactive.then(|| vocabulary.redact(&text));
        let line = ListedLine { id: Cell::new(Some(id)), is_job: true, ..ListedLine::running(text, vocabulary) };
        let (engine, registered) = (self.clone(), self.register(&context, Some(line)));
        shown.iter().for_each(|shown| context.session().notice(&format!("[{id}] started: {shown}")));
        self.runtime.executor.spawn(async move {
            let (session, ran) = (context.session(), runner.chain(&context, &chain).await);
            let (status, verdict) = match runner.finish(&context, ran).await {
                Ok(_) => (0, "done".to_owned()),
                Err(Fault::Cancelled(Reason::Exit(status))) => return engine.exit_from(session, status),
                Err(Fault::Cancelled(Reason::Interrupt | Reason::Unwanted)) => (cancelled(), "cancelled".to_owned()),
                Err(fault) => (fault.status(), format!("failed with status {}", fault.status())),
            };
            shown.iter().for_each(|shown| session.notice(&format!("[{id}] {verdict}: {shown}")));
            if let Some(entry) = engine.session_entry(session.id) {
                let mut finished = entry.finished_jobs.borrow_mut();
                if finished.len() == REMEMBERED {
                    let forgettable = finished.iter().position(|(_, status)| [0, cancelled()].contains(status));
                    finished.remove(forgettable.unwrap_or(REMEMBERED - 1));
                }
                finished.push_back((id, status));
            }
            drop(registered);
        });
        Ok(())
    }

    pub(crate) fn list_jobs(&self, context: &Context) -> Vec<JobInfo> {
        let mut items = self.work.items.borrow_mut();
        // A timer that keeps everyone waiting needs an id to be cancelled by.
        if let Some(busy) = &*self.busy.borrow()
            && let Some(item) = items.values_mut().find(|item| item.cancel.is(&busy.activity.cancel))
        {
            item.line
                .get_or_insert_with(|| ListedLine::running("(a busy timer or task)".into(), Vocabulary::default()));
        }
        let others = items.values().filter(|item| !item.cancel.is(&context.activity.cancel));
        let info = |item: &WorkItem| {
            let line = item.line.as_ref()?;
            let id = line.id.get().unwrap_or_else(|| self.work.next_id());
            line.id.set(Some(id));
            let (text, stopping) = (line.vocabulary.redact(&line.text), item.cancel.reason().is_some());
            Some(JobInfo {
                id,
                session: item.session,
                line: text,
                is_job: line.is_job,
                stopping,
                age: line.began.elapsed(),
            })
        };
        others.filter_map(info).collect()
    }

    /// Cancelling twice cuts the cleanup short, as with Ctrl-C.
    pub(crate) async fn cancel_by_id(&self, context: &Context, id: Option<u64>) -> Result<(), Fault> {
        let meant = |item: &WorkItem| item.is(id, context.session().id) && !item.cancel.is(&context.activity.cancel);
        let tokens = self.work.tokens(meant);
        if tokens.is_empty() && id.is_some() {
            return Err(no_such_job(id));
        }
        tokens.iter().for_each(|token| _ = token.escalate(Reason::Interrupt));
        // In the middle of a busy script, nothing else can end before this returns.
        if self.busy.borrow().is_none() && !self.runtime.executor.is_blocked() {
            context.cancel.guard(self.progress.until(|| (!self.work.any(meant)).then_some(()))).await?;
        }
        Ok(())
    }

    pub(crate) fn cancel_jobs(&self, session: u64, reason: Reason) {
        self.work.tokens(|item| item.is(None, session)).iter().for_each(|token| _ = token.request(reason));
    }

    pub(crate) async fn jobs_ended(&self, session: u64) {
        self.progress.until(|| (!self.work.any(|item| item.is(None, session))).then_some(())).await;
    }

    pub(crate) async fn cancel_all_work(&self) {
        self.work.tokens(|_| true).iter().for_each(|token| _ = token.request(Reason::Unwanted));
        self.progress.until(|| self.work.items.borrow().is_empty().then_some(())).await;
    }
}

pub(crate) fn cancelled() -> i32 {
    Reason::Interrupt.status()
}

pub(super) fn no_such_job(id: Option<u64>) -> Fault {
    format!("there is no job {}; 'jobs' lists them", id.unwrap_or_default()).into()
}
