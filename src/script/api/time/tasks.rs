//! `shell.sleep`, and the tasks of `spawn`, `after` and `every`.

use std::rc::Rc;
use std::time::{Duration, Instant};

use mlua::{AnyUserData, MultiValue, Value};

use super::outcome::{Outcome, conclude};

use crate::script::api::tables::Tables;
use crate::script::context::{Activity, Context};
use crate::script::raw;
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};
use crate::session::LogLevel;
use crate::task::{Cancel, Reason};

/// Faster than this, `every` would leave the engine no rest.
const SHORTEST_PERIOD: Duration = Duration::from_millis(1);

/// A task that runs takes several of mlua's references, of which there are about a million.
const MOST_TASKS: usize = 100_000;

#[derive(Clone)]
struct Task {
    /// What `:cancel()` cancels.
    stop: Cancel,
    outcome: Rc<Outcome>,
}

#[derive(Clone, Copy)]
enum Schedule {
    Now,
    After(Duration),
    Every(Duration),
}

fn start(call: &ApiCall, schedule: Schedule) -> Result<AnyUserData, Raise> {
    let position = if matches!(schedule, Schedule::Now) { 1 } else { 2 };
    call.function(position)?;
    // Each task holds a share of this, and the runtime holds one.
    let share = call.runtime().tasks.clone();
    if Rc::strong_count(&share) > MOST_TASKS + 1 {
        return Err(format!("the limit of {MOST_TASKS} tasks and timers is reached").into());
    }
    // The function and its arguments, which in a table take one reference.
    let count = call.args.len() + 1 - position;
    let packed = call.lua().create_sequence_from(call.args.iter().skip(position - 1))?;
    let (runtime, engine) = (call.runtime().clone(), call.engine()?);
    let (cancel, loading) = (Cancel::new(&runtime.interrupter), call.context().activity.loading.clone());
    // A timer made while loading belongs to the app, not to the session that asked for the reload.
    let context = match loading {
        Some(_) => Context::new(Activity::background(runtime.background.clone(), cancel)),
        None => call.context().detached(cancel),
    };
    // Cancelling a timer lets a run that has begun finish, so that a callback can cancel its own timer.
    let stop = if matches!(schedule, Schedule::Now) { context.cancel.clone() } else { context.cancel.child() };
    let task = Task { stop: stop.clone(), outcome: Rc::default() };
    let (outcome, starter) = (Rc::downgrade(&task.outcome), Rc::downgrade(&call.frame));
    let handle = call.lua().create_any_userdata(task)?;
    loading.iter().for_each(|load| load.timers.borrow_mut().push(stop.clone()));

    let inner = context.clone();
    let task = async move {
        let _share = share;
        let run = async || {
            let values = (1..=count).map(|index| packed.raw_get::<Value>(index)).collect();
            runtime.call_in(runtime.new_frame(inner.clone()), values).await
        };
        let wait = |delay| stop.guard(runtime.executor.sleep(delay));
        match schedule {
            Schedule::Now => run().await,
            Schedule::After(delay) => {
                wait(delay).await?;
                run().await
            }
            Schedule::Every(period) => {
                let (mut late, mut failed) = (Duration::ZERO, None);
                loop {
                    let began = Instant::now();
                    let pause = period.saturating_sub(late);
                    wait(pause).await?;
                    match run().await {
                        // One bad run should not end a heartbeat, nor a lasting fault flood the log.
                        Err(Fault::Failed(failure)) if failed.as_ref() != Some(&failure.message) => {
                            inner.note_failed_task(failure.status);
                            inner.log(LogLevel::Error, failed.insert(failure.message).as_str().into());
                        }
                        Err(Fault::Failed(_)) => {}
                        other => failed = other.map(|_| None)?,
                    }
                    // Keeps the beat, but a run that overran is not made up for with a burst.
                    late = began.elapsed().saturating_sub(pause).min(period);
                }
            }
        }
    };
    let (runtime, owner) = (call.runtime().clone(), context.clone());
    let task = async move { conclude(&runtime, &owner, &outcome, &starter, task.await) };
    let spawn = move || engine.spawn(context, Box::pin(task));
    match loading {
        Some(load) => load.once_live(spawn),
        None => spawn(),
    }
    Ok(handle)
}

async fn wait(call: ApiCall) -> Result<MultiValue, Raise> {
    let Task { stop, outcome } = call.this::<Task>("a task")?.clone();
    let refuse = |why: &str| Err(format!("cannot wait for a task {why}").into());
    if outcome.has_ended() {
        outcome.wait(&call).await
    } else if stop.serves_same_task(&call.cancel()) {
        refuse("from inside it")
    } else if call.context().activity.loading.is_some() {
        refuse("while the app loads, since tasks start after that")
    } else if !raw::can_yield(call.lua()) || call.runtime().executor.is_blocked() {
        refuse("inside a callback of a C function, such as gsub or table.sort")
    } else {
        outcome.wait(&call).await
    }
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.waiting("sleep", async |call| {
        call.runtime().executor.sleep(call.duration(1)?).await;
        Ok(())
    })?;
    shell.function("spawn", |call| start(call, Schedule::Now))?;
    shell.function("after", |call| start(call, Schedule::After(call.duration(1)?)))?;
    shell.function("every", |call| start(call, Schedule::Every(call.duration(1)?.max(SHORTEST_PERIOD))))?;

    let methods = shell.methods("task")?;
    let cancel = methods.function("cancel", |call| {
        call.this::<Task>("a task")?.stop.request(Reason::Unwanted);
        Ok(())
    })?;
    methods.set("__close", cancel)?;
    methods.waiting("wait", wait)?;
    methods.attach_to::<Task>("task")
}
