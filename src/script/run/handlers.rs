//! Calls a command's handler, or the hook that stands in for one.

use std::rc::Rc;

use mlua::{Function, MultiValue, Nil, Thread};

use super::arguments::Arguments;
use crate::command::Callback;
use crate::script::api::input_function;
use crate::script::app::{Hook, Load};
use crate::script::context::Context;
use crate::script::raw::PlainBinding;
use crate::script::value::{Fault, Object};
use crate::script::vm::Runtime;

pub(crate) async fn run_handler(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    handler: Callback,
    arguments: Arguments,
) -> Result<Option<Object>, Fault> {
    let (handler, Arguments { args, opts }) = (runtime.function(load, handler)?, &arguments);
    run_as_handler(runtime, context, &|runner, input| runner.resume((&handler, args, opts, input))).await
}

/// The same as [`build_arguments`](super::build_arguments) and [`run_handler`], at less cost.
pub(crate) async fn run_plain_handler(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    handler: Callback,
    binding: PlainBinding<'_>,
) -> Result<Option<Object>, Fault> {
    let handler = runtime.function(load, handler)?;
    run_as_handler(runtime, context, &|runner, input| binding.start(runner, &handler, input)).await
}

/// `start` gets a fresh coroutine of the runner and the handler's `input`.
async fn run_as_handler(
    runtime: &Rc<Runtime>,
    context: &Context,
    start: &dyn Fn(&Thread, &Function) -> mlua::Result<MultiValue>,
) -> Result<Option<Object>, Fault> {
    let input = input_function(runtime, &context.input)?;
    let frame = runtime.new_frame(Context { io_defaults: Rc::default(), ..context.clone() });
    let io_defaults = &frame.context().io_defaults;
    let input = io_defaults.iterator.get_or_init(|| input);
    let results = runtime.carry_on(&frame, runtime.begin(&frame, |runner| start(runner, input))).await;
    let flushed = io_defaults.flush();
    let awaited = runtime.await_dropped_programs(frame.context()).await;
    let results = results?;
    flushed?;
    awaited?;
    // After a failure `shell.run` gives what had been emitted, which `return shell.run(…)` must not lose.
    let emitted = results.get(3).filter(|items| items.is_table()).cloned();
    let verdict = runtime.verdict(context, results);
    if let (Err(_), Some(items)) = (&verdict, emitted) {
        Box::pin(runtime.emit_all(context, Object(items))).await?;
    }
    Ok(verdict?.map(Object))
}

/// Lets the newest `unknown` hook stand in for a command.
pub(crate) async fn run_unknown_hook(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    words: Vec<&str>,
) -> Result<Option<Object>, Fault> {
    let Some(hook) = load.hooks(Hook::Unknown).pop() else { return Ok(None) };
    let words = runtime.lua.pack(words)?;
    run_as_handler(runtime, context, &|runner, input| runner.resume((&hook, &words, Nil, input))).await
}
