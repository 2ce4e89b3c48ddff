//! `shell.sleep`, and the tasks of `spawn`, `after` and `every`.

use std::rc::Rc;
use std::time::{Duration, Instant};

use mlua::{AnyUserData, Value};

use crate::script::api::tables::Tables;
use crate::script::context::{Activity, Context};
use crate::script::value::Fault;
use crate::script::vm::{ApiCall, Raise};
use crate::session::LogLevel;
use crate::task::{Cancel, Reason};

/// Faster than this, `every` would leave the engine no rest.
const SHORTEST_PERIOD: Duration = Duration::from_millis(1);

/// A task that runs takes several of mlua's references, of which there are about a million.
const MOST_TASKS: usize = 100_000;

/// What `:cancel()` cancels.
struct Task(Cancel);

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
    let handle = call.lua().create_any_userdata(Task(stop.clone()))?;
    loading.iter().for_each(|load| load.timers.borrow_mut().push(stop.clone()));

    let inner = context.clone();
    let task = async move {
        let _share = share;
        let run = async || {
            let values = (1..=count).map(|index| packed.raw_get::<Value>(index)).collect();
            runtime.call_in(runtime.new_frame(inner.clone()), values).await.map(drop)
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
                        other => failed = other.map(|()| None)?,
                    }
                    // Keeps the beat, but a run that overran is not made up for with a burst.
                    late = began.elapsed().saturating_sub(pause).min(period);
                }
            }
        }
    };
    let owner = context.clone();
    let task = async move {
        let result = task.await;
        if let Err(fault @ (Fault::Failed(_) | Fault::Cancelled(Reason::Timeout))) = &result {
            owner.note_failed_task(fault.status());
        }
        result
    };
    let spawn = move || engine.spawn(context, Box::pin(task));
    match loading {
        Some(load) => load.once_live(spawn),
        None => spawn(),
    }
    Ok(handle)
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
        call.this::<Task>("a task")?.0.request(Reason::Unwanted);
        Ok(())
    })?;
    methods.set("__close", cancel)?;
    methods.attach_to::<Task>("task")
}
