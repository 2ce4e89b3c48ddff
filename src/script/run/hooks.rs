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

/// What the hooks of an event are called with.
pub(crate) trait HookArguments: IntoLuaMulti + Clone + 'static {}

impl<T: IntoLuaMulti + Clone + 'static> HookArguments for T {}

/// The `call` table that `before` and `after` hooks get.
pub(crate) struct CallInfo(Table);

impl Runtime {
    /// Calls a function that may refuse by returning `false`, by giving a reason or by raising. With `must_agree`,
    /// returning nothing is a refusal too.
    async fn permit(
        self: &Rc<Self>,
        context: &Context,
        function: &Function,
        arguments: impl IntoLuaMulti,
        must_agree: bool,
    ) -> Result<(), Fault> {
        let refusal = |fault: Fault| fault.map(|failure| failure.with_status(status::UNAVAILABLE));
        let results = self.call(context, function, arguments).await.map_err(refusal)?;
        let has_status = results.get(2).is_some_and(|status| !status.is_nil());
        match self.verdict(context, results).map_err(|fault| if has_status { fault } else { refusal(fault) })? {
            Some(Value::Boolean(false)) => Err(Fault::new(status::UNAVAILABLE, "")),
            None if must_agree => Err(Fault::new(status::UNAVAILABLE, "")),
            _ => Ok(()),
        }
    }

    /// Calls an `available` function. The failure's message is its reason, which may be empty.
    pub async fn check_available(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        check: Callback,
    ) -> Result<(), Fault> {
        self.permit(context, &load.function(check)?, (), true).await
    }

    /// Calls a module's `on_enter` or `on_leave` with the other module's name.
    pub async fn cross(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        hook: Callback,
        other: Option<&str>,
    ) -> Result<(), Fault> {
        self.permit(context, &load.function(hook)?, other, false).await
    }

    pub fn call_info(&self, name: &str, module: Option<&str>, arguments: &Arguments) -> Result<CallInfo, Fault> {
        let call = self.lua.create_table_from([("args", &arguments.args), ("opts", &arguments.opts)])?;
        call.raw_set("name", name)?;
        call.raw_set("module", module)?;
        Ok(CallInfo(call))
    }

    pub async fn before(self: &Rc<Self>, context: &Context, load: &Load, call: &CallInfo) -> Result<(), Fault> {
        for hook in load.hooks(Hook::Before) {
            self.permit(context, &hook, &call.0, false).await?;
        }
        Ok(())
    }

    pub async fn after(self: &Rc<Self>, context: &Context, load: &Load, call: &CallInfo, status: i32) {
        self.notify(context, load, Hook::After, (&call.0, status)).await;
    }

    /// Calls the hooks of an event that cannot be refused. A hook's failure is logged, and the others still run.
    pub async fn notify(
        self: &Rc<Self>,
        context: &Context,
        load: &Load,
        hook: Hook,
        arguments: impl IntoLuaMulti + Clone,
    ) {
        for function in load.hooks(hook) {
            if let Err(Fault::Failed(failure)) = self.call(context, &function, arguments.clone()).await {
                context.log(LogLevel::Error, failure.message.into());
            }
        }
    }
}
