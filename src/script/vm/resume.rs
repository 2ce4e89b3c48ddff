//! Calls a Lua function in a coroutine, and carries out the waits that it yields for.

use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, MultiValue, Table, Thread, Value};

use super::frame::Frame;
use super::reply::reply;
use super::runtime::Runtime;
use crate::script::context::Context;
use crate::script::raw::{self, Mark};
use crate::script::value::{Fault, describe};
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
        self.call_in(self.new_frame(context.clone()), (function, arguments).into_lua_multi(&self.lua))
    }

    /// `call` is a function and its arguments. Not generic, so that it is compiled once.
    pub(in crate::script) async fn call_in(
        self: &Rc<Self>,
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

    async fn drive(self: &Rc<Self>, frame: &Rc<Frame>, call: mlua::Result<MultiValue>) -> Result<MultiValue, Fault> {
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
        self: &Rc<Self>,
        frame: &Rc<Frame>,
        thread: &Thread,
        call: mlua::Result<MultiValue>,
    ) -> Result<MultiValue, Fault> {
        let mut values = self.enter(frame, thread, || thread.resume::<MultiValue>(call?))?;
        while values.len() == 1 && Mark::Wait.is(&values[0]) {
            let Some(wait) = frame.wait.take() else { break };
            frame.blocked_since.take();
            let result = raw::while_waiting(thread, wait.finish(frame)).await;
            let reply = reply(&self.lua, frame, result)?;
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

    fn fault(self: &Rc<Self>, frame: &Frame, error: Value) -> Fault {
        let message = match &error {
            _ if Mark::Cancel.is(&error) => return Reason::Interrupt.into(),
            Value::String(message) => message.to_string_lossy(),
            Value::Error(error) => describe(error),
            Value::Nil => "an error with no message".to_owned(),
            other => self.describe_value(frame.context(), other),
        };
        let explicit = frame.failure.take().filter(|failure| failure.message == message);
        Fault::Failed(explicit.unwrap_or_else(|| frame.trace.take().failure(&message)))
    }
}
