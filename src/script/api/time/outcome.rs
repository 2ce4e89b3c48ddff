//! How a task ended: for `task:wait`, or else for the log.

use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

use mlua::{Lua, MultiValue, RegistryKey, Table, Value};

use crate::script::context::Context;
use crate::script::value::{Failure, Fault};
use crate::script::vm::{ApiCall, Frame, Raise, Runtime};
use crate::session::{Last, LogLevel, TaskFailure};
use crate::task::{Notifier, Reason};

/// How long after a failure garbage is collected, to learn whether a script still has the task.
const COLLECT_AFTER: Duration = Duration::from_millis(100);

thread_local! {
    static COLLECTED_AT: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The task's handle owns it, so it is gone once nobody can wait any more.
#[derive(Default)]
pub(super) struct Outcome {
    /// The results are a list in the registry, since mlua can hold only so many references.
    result: OnceCell<Result<(RegistryKey, usize), Fault>>,
    failure: OnceCell<TaskFailure>,
    /// Each call of `wait` holds a clone.
    waiters: Rc<()>,
    ended: Notifier,
}

impl Outcome {
    pub fn has_ended(&self) -> bool {
        self.result.get().is_some()
    }

    pub async fn wait(&self, call: &ApiCall) -> Result<MultiValue, Raise> {
        let _waiter = self.waiters.clone();
        match self.ended.until(|| self.result.get()).await {
            Ok((key, count)) => {
                let list: Table = call.lua().registry_value(key)?;
                Ok((1..=*count).map(|index| list.raw_get(index)).collect::<mlua::Result<_>>()?)
            }
            Err(fault) => {
                self.failure.get().into_iter().for_each(|failure| failure.set(None));
                call.or_nil(Err::<Value, _>(Fault::new(fault.status(), fault.message())))
            }
        }
    }

    fn set(&self, lua: &Lua, result: Result<MultiValue, Fault>) {
        let pack = |values: MultiValue| {
            let count = values.len();
            Ok((lua.create_registry_value(lua.create_sequence_from(values)?)?, count))
        };
        self.result.get_or_init(|| result.and_then(pack));
        self.ended.notify();
    }
}

/// Gives what is left for the engine to report. `starter` is the call that started the task.
pub(super) fn conclude(
    runtime: &Rc<Runtime>,
    context: &Context,
    outcome: &Weak<Outcome>,
    starter: &Weak<Frame>,
    result: Result<MultiValue, Fault>,
) -> Result<(), Fault> {
    let (outcome, fault) = (outcome.upgrade(), result.as_ref().err().cloned());
    if let Some(outcome) = &outcome {
        outcome.set(&runtime.lua, result);
    }
    let Some(fault) = fault else { return Ok(()) };
    if !matches!(fault, Fault::Failed(_) | Fault::Cancelled(Reason::Timeout)) {
        return Err(fault);
    }
    let noted = context.note_failed_task(fault.status());
    let Some(outcome) = outcome else { return Err(fault) };
    outcome.failure.get_or_init(|| noted.clone());
    match (fault, starter.upgrade()) {
        _ if Rc::strong_count(&outcome.waiters) > 1 => noted.set(None),
        (Fault::Failed(failure), Some(starter)) => {
            let report = Report { context: context.clone(), failure: Cell::new(Some(failure)), noted };
            put_off(runtime.clone(), Rc::new(report), &starter, Rc::downgrade(&outcome));
        }
        (fault, _) => return Err(fault),
    }
    Ok(())
}

struct Report {
    context: Context,
    failure: Cell<Option<Failure>>,
    noted: TaskFailure,
}

impl Report {
    fn log_unless_handled(&self) {
        if let Some(Failure { status, message, traceback, reported: false, .. }) = self.failure.take()
            && self.noted.get().is_some()
        {
            self.context.log(LogLevel::Error, message.as_str().into());
            self.context.session().last.replace(Some(Last { status, message: self.context.scrub(message), traceback }));
        }
    }
}

/// The starter may yet wait for the task, unless it ends first or has dropped the handle.
fn put_off(runtime: Rc<Runtime>, report: Rc<Report>, starter: &Frame, outcome: Weak<Outcome>) {
    let (pending, failed_at) = (Rc::downgrade(&report), Instant::now());
    starter.at_end.borrow_mut().push(Box::new(move || report.log_unless_handled()));
    runtime.clone().executor.spawn(async move {
        runtime.executor.sleep(COLLECT_AFTER).await;
        let Some(report) = pending.upgrade().filter(|report| report.noted.get().is_some()) else { return };
        // One collection serves all the failures before it.
        if COLLECTED_AT.get().is_none_or(|collected_at| collected_at < failed_at) {
            _ = runtime.lua.gc_collect();
            COLLECTED_AT.set(Some(Instant::now()));
        }
        if outcome.strong_count() == 0 {
            report.log_unless_handled();
        }
    });
}
