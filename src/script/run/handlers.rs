//! Calls a command's handler, or the hook that stands in for one.

use std::rc::Rc;

use mlua::Value;

use super::arguments::Arguments;
use crate::command::Callback;
use crate::script::api::input_function;
use crate::script::app::{Hook, Load};
use crate::script::context::Context;
use crate::script::value::{Fault, Object};
use crate::script::vm::Runtime;

pub(crate) async fn run_handler(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    handler: Callback,
    arguments: Arguments,
) -> Result<Option<Object>, Fault> {
    let input = input_function(runtime, &context.input)?;
    let (args, opts) = (Value::Table(arguments.args), Value::Table(arguments.opts));
    let handler = Value::Function(runtime.function(load, handler)?);
    run_as_handler(runtime, context, [handler, args, opts, Value::Function(input)]).await
}

/// `call` is the handler and its three arguments.
async fn run_as_handler(runtime: &Rc<Runtime>, context: &Context, call: [Value; 4]) -> Result<Option<Object>, Fault> {
    let frame = runtime.new_frame(Context { io_defaults: Rc::default(), ..context.clone() });
    let io_defaults = &frame.context().io_defaults;
    call[3].as_function().into_iter().for_each(|input| _ = io_defaults.iterator.set(input.clone()));
    let results = runtime.call_in(frame.clone(), Ok(call.into_iter().collect())).await;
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
    let input = input_function(runtime, &context.input)?;
    run_as_handler(
        runtime,
        context,
        [Value::Function(hook), runtime.lua.pack(words)?, Value::Nil, Value::Function(input)],
    )
    .await
}
