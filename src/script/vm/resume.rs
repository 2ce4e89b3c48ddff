//! Calls a Lua function in a coroutine, and carries out the waits that it yields for.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, MultiValue, Table, Thread, Value};

use super::frame::Frame;
use super::library::reply;
use super::runtime::Runtime;
use crate::script::context::Context;
use crate::script::raw::{self, HookAction, Mark, Running};
use crate::script::value::{Failure, Fault, describe, describe_panic};
use crate::task::Reason;

/// How many finished coroutines are kept for reuse.
const POOL: usize = 16;

impl Runtime {
    pub(in crate::script) fn call(
        self: &Rc<Self>,
        context: &Context,
        function: &Function,
        arguments: impl IntoLuaMulti,
    ) -> impl Future<Output = Result<MultiValue, Fault>> {
        self.call_in(Frame::new(self.clone(), context.clone()), (function, arguments).into_lua_multi(&self.lua))
    }

    /// `call` is a function and its arguments. Not generic, so that it is compiled once.
    pub(in crate::script) async fn call_in(
        &self,
        frame: Rc<Frame>,
        call: mlua::Result<MultiValue>,
    ) -> Result<MultiValue, Fault> {
        if let Some(reason) = frame.context().cancel.reason() {
            return Err(reason.into());
        }
        let result = self.drive(&frame, call).await;
        match frame.stopped.get() {
            Some(reason) => Err(reason.into()),
            None => result.map_err(|fault| fault.map(|failure| self.explain_memory(failure))),
        }
    }

    async fn drive(&self, frame: &Rc<Frame>, call: mlua::Result<MultiValue>) -> Result<MultiValue, Fault> {
        let pooled = self.pool.borrow_mut().pop();
        let thread = match pooled.filter(|thread| thread.reset(self.runner.clone()).is_ok()) {
            Some(thread) => thread,
            None => self.lua.create_thread(self.runner.clone())?,
        };
        let result = self.drive_on(frame, &thread, call).await;
        self.put_away(thread, result.is_ok());
        result
    }

    /// A C module may remember a coroutine that called it, so once one is loaded they are all kept, and reused.
    fn put_away(&self, thread: Thread, succeeded: bool) {
        if succeeded && self.pool.borrow().len() < POOL {
            return self.pool.borrow_mut().push(thread);
        }
        let Ok(kept) = self.native.raw_get::<Table>("kept_for_rocks") else { return };
        match thread.is_finished() {
            true => self.pool.borrow_mut().push(thread),
            false => _ = kept.raw_push(thread),
        }
    }

    async fn drive_on(
        &self,
        frame: &Rc<Frame>,
        thread: &Thread,
        call: mlua::Result<MultiValue>,
    ) -> Result<MultiValue, Fault> {
        let mut values = self.enter(frame, thread, || thread.resume::<MultiValue>(call?))?;
        while values.len() == 1 && Mark::Wait.is(&values[0]) {
            let Some(wait) = frame.wait.take() else { break };
            frame.blocked_since.take();
            let result = raw::while_waiting(thread, wait.finish(frame)).await;
            let reply = reply(frame, result)?;
            values = self.enter(frame, thread, || thread.resume::<MultiValue>(reply))?;
        }
        if !thread.is_finished() {
            return Err("attempt to yield from outside a coroutine".to_owned().into());
        }
        if values.pop_front() != Some(Value::Boolean(true)) {
            return Err(self.fault(frame, values.pop_front().unwrap_or_default()));
        }
        Ok(values)
    }

    /// Runs Lua code on `thread` on behalf of `frame`, where a cancel can reach it.
    fn enter<T>(&self, frame: &Rc<Frame>, thread: &Thread, run: impl FnOnce() -> mlua::Result<T>) -> Result<T, Fault> {
        let outer = self.frame.replace(Some(frame.clone()));
        let running = Running::new(thread, frame.clone());
        let was_in_script = self.interrupter.set_in_script(true);
        if frame.is_cancelled() || self.interrupter.wants_attention() {
            raw::arm_from_signal();
        }
        let result = catch_unwind(AssertUnwindSafe(run));
        self.interrupter.set_in_script(was_in_script);
        drop(running);
        self.frame.replace(outer);
        match result {
            Ok(result) => Ok(result?),
            Err(panic) => Err(Fault::Failed(frame.trace.take().failure(&describe_panic(&*panic)))),
        }
    }

    /// Runs something that may call a metamethod, but never waits, where a cancel can reach it.
    pub(in crate::script) fn guarded<T>(
        self: &Rc<Self>,
        context: &Context,
        run: impl FnOnce() -> mlua::Result<T>,
    ) -> Result<T, Fault> {
        let frame = Frame::new(self.clone(), context.clone());
        let result = self.enter(&frame, &self.lua.current_thread(), run);
        frame.stopped.get().map_or(result, |reason| Err(reason.into()))
    }

    fn fault(&self, frame: &Frame, error: Value) -> Fault {
        let message = match &error {
            _ if Mark::Cancel.is(&error) => return Reason::Interrupt.into(),
            Value::String(message) => message.to_string_lossy(),
            Value::Error(error) => describe(error),
            Value::Nil => "an error with no message".to_owned(),
            other => frame.runtime.describe_value(frame.context(), other),
        };
        let explicit = frame.failure.take().filter(|failure| failure.message == message);
        Fault::Failed(explicit.unwrap_or_else(|| frame.trace.take().failure(&message)))
    }

    /// Reads a callback's results: `nil, "why", status` and `false, "why", status` are failures.
    pub(in crate::script) fn verdict(
        self: &Rc<Self>,
        context: &Context,
        mut values: MultiValue,
    ) -> Result<Option<Value>, Fault> {
        match (values.pop_front(), values.pop_front(), values.pop_front()) {
            (Some(Value::Nil | Value::Boolean(false)), Some(why), status) if !why.is_nil() => {
                let failure = Failure::new(self.describe_value(context, &why));
                Err(Fault::Failed(failure.with_status(status.as_ref().and_then(as_status).unwrap_or(1))))
            }
            (Some(Value::Nil | Value::Boolean(false)), _, Some(status))
                if let Some(status) = as_status(&status).filter(|status| *status != 0) =>
            {
                Err(Fault::new(status, ""))
            }
            (first, ..) => Ok(first.filter(|value| !value.is_nil())),
        }
    }
}

pub(in crate::script) fn as_status(value: &Value) -> Option<i32> {
    value.as_i32().or(value.as_f64().filter(|float| float.fract() == 0.0).map(|float| float as i32))
}

impl Frame {
    /// Whether the script has to be told of a cancel in place of a result.
    pub(super) fn must_stop(&self) -> bool {
        !matches!(self.take_cancel(), HookAction::GoOn)
    }
}
