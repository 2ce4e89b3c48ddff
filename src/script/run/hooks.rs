//! Calls an app's hooks and its `available` functions.

use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, Table, Value};

use super::arguments::Arguments;
use crate::command::Callback;
use crate::script::app::{Hook, Load};
use crate::script::context::Context;
use crate::script::value::{Fault, status};
use crate::script::vm::Runtime;
use crate::session::LogLevel;
use crate::task::Reason;

/// What the hooks of an event are called with.
pub(crate) trait HookArguments: IntoLuaMulti + Clone + 'static {}

impl<T: IntoLuaMulti + Clone + 'static> HookArguments for T {}

/// The `call` table that `before` and `after` hooks get.
pub(crate) struct CallInfo(Table);

/// Calls a function that may refuse by returning `false`, by giving a reason or by raising. With `must_agree`,
/// returning nothing is a refusal too.
async fn permit(
    runtime: &Rc<Runtime>,
    context: &Context,
    function: &Function,
    arguments: impl IntoLuaMulti,
    must_agree: bool,
) -> Result<(), Fault> {
    let refusal = |fault: Fault| fault.map(|failure| failure.with_status(status::UNAVAILABLE));
    let results = runtime.call(context, function, arguments).await.map_err(refusal)?;
    let has_status = results.get(2).is_some_and(|status| !status.is_nil());
    match runtime.verdict(context, results).map_err(|fault| if has_status { fault } else { refusal(fault) })? {
        Some(Value::Boolean(false)) => Err(Fault::new(status::UNAVAILABLE, "")),
        None if must_agree => Err(Fault::new(status::UNAVAILABLE, "")),
        _ => Ok(()),
    }
}

/// Calls an `available` function. The failure's message is its reason, which may be empty.
pub(crate) async fn check_available(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    check: Callback,
) -> Result<(), Fault> {
    permit(runtime, context, &runtime.function(load, check)?, (), true).await
}

/// Calls a module's `on_enter` or `on_leave` with the other module's name.
pub(crate) async fn run_module_hook(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    hook: Callback,
    other: Option<&str>,
) -> Result<(), Fault> {
    permit(runtime, context, &load.function(hook)?, other, false).await
}

pub(crate) fn call_info(
    runtime: &Runtime,
    name: &str,
    module: Option<&str>,
    arguments: &Arguments,
) -> Result<CallInfo, Fault> {
    let call = runtime.lua.create_table_from([("args", &arguments.args), ("opts", &arguments.opts)])?;
    call.raw_set("name", name)?;
    call.raw_set("module", module)?;
    Ok(CallInfo(call))
}

pub(crate) async fn run_before_hooks(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    call: &CallInfo,
) -> Result<(), Fault> {
    for hook in load.hooks(Hook::Before) {
        permit(runtime, context, &hook, &call.0, false).await?;
    }
    Ok(())
}

pub(crate) async fn run_after_hooks(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    call: &CallInfo,
    status: i32,
) {
    run_hooks(runtime, context, load, Hook::After, (&call.0, status)).await;
}

/// Calls the hooks of an event that cannot be refused. A hook's failure is logged, and the others still run.
/// Returns the status of the first failure.
pub(crate) async fn run_hooks(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    hook: Hook,
    arguments: impl IntoLuaMulti + Clone,
) -> Option<i32> {
    let mut failed = None;
    for function in load.hooks(hook) {
        match runtime.call(context, &function, arguments.clone()).await {
            Err(Fault::Failed(failure)) => {
                failed.get_or_insert(failure.status);
                context.log(LogLevel::Error, failure.message.into());
            }
            Err(Fault::Cancelled(Reason::Exit(status))) if status != 0 => _ = failed.get_or_insert(status),
            _ => {}
        }
    }
    failed
}
