//! Calls a Lua function in a coroutine, and carries out the waits that it yields for.

use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, MultiValue, Table, Thread, Value};

use super::frame::{Frame, Wait};
use super::reply::reply;
use super::runtime::Runtime;
use crate::script::context::Context;
use crate::script::raw::{self, Mark};
use crate::script::value::{Fault, describe};
use crate::task::Reason;

/// How many finished coroutines are kept for reuse.
const POOL: usize = 16;

/// How far a call has got.
pub(in crate::script) enum CallState {
    Ended(Result<MultiValue, Fault>),
    /// It has to go to [`Runtime::carry_on`] before anything else runs.
    Waiting(Thread, Wait),
}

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
        self.carry_on(&frame, self.begin(&frame, |thread| thread.resume(call?))).await
    }

    /// Runs a call up to its first wait. `start` resumes a coroutine of the runner.
    pub(in crate::script) fn begin(
        self: &Rc<Self>,
        frame: &Rc<Frame>,
        start: impl FnOnce(&Thread) -> mlua::Result<MultiValue>,
    ) -> CallState {
        if let Some(reason) = frame.context().cancel.reason() {
            return CallState::Ended(Err(reason.into()));
        }
        let thread = match self.fresh_thread() {
            Ok(thread) => thread,
            Err(error) => return self.ended(frame, Err(error.into())),
        };
        let values = self.enter(frame, &thread, || start(&thread));
        self.after_resume(frame, thread, values)
    }

    pub(in crate::script) async fn carry_on(
        self: &Rc<Self>,
        frame: &Rc<Frame>,
        mut state: CallState,
    ) -> Result<MultiValue, Fault> {
        loop {
            let (thread, wait) = match state {
                CallState::Ended(result) => return result,
                CallState::Waiting(thread, wait) => (thread, wait),
            };
            frame.blocked_since.take();
            let result = raw::while_waiting(&thread, wait.finish(frame)).await;
            let values = match reply(&self.lua, frame, result) {
                Ok(reply) => self.enter(frame, &thread, || thread.resume(reply)),
                Err(error) => Err(error.into()),
            };
            state = self.after_resume(frame, thread, values);
        }
    }

    fn fresh_thread(&self) -> mlua::Result<Thread> {
        let pooled = self.pool.borrow_mut().pop();
        match pooled.filter(|thread| thread.reset(self.runner.clone()).is_ok()) {
            Some(thread) => Ok(thread),
            None => self.lua.create_thread(self.runner.clone()),
        }
    }

    fn after_resume(self: &Rc<Self>, frame: &Frame, thread: Thread, values: Result<MultiValue, Fault>) -> CallState {
        if values.as_ref().is_ok_and(|values| values.len() == 1 && Mark::Wait.is(&values[0]))
            && let Some(wait) = frame.wait.take()
        {
            return CallState::Waiting(thread, wait);
        }
        let result = values.and_then(|values| self.results(frame, &thread, values));
        self.put_away(thread, result.is_ok());
        self.ended(frame, result)
    }

    fn ended(&self, frame: &Frame, result: Result<MultiValue, Fault>) -> CallState {
        CallState::Ended(match frame.stopped.get() {
            Some(reason) => Err(reason.into()),
            None => result.map_err(|fault| fault.map(|failure| self.explain_memory(failure))),
        })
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

    /// What the function returned, out of what the runner did.
    fn results(self: &Rc<Self>, frame: &Frame, thread: &Thread, mut values: MultiValue) -> Result<MultiValue, Fault> {
        if !thread.is_finished() {
            return Err("attempt to yield from outside a coroutine".to_owned().into());
        }
        if !matches!(values.pop_front(), Some(Value::Boolean(true))) {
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
