//! Runs Lua code where a cancel can reach it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use mlua::Thread;

use super::frame::Frame;
use super::runtime::Runtime;
use crate::script::context::Context;
use crate::script::raw::{self, Running};
use crate::script::value::{Fault, describe_panic};

impl Runtime {
    /// Runs Lua code on `thread` on behalf of `frame`, where a cancel can reach it.
    pub(super) fn enter<T>(
        &self,
        frame: &Rc<Frame>,
        thread: &Thread,
        run: impl FnOnce() -> mlua::Result<T>,
    ) -> Result<T, Fault> {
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
        let frame = self.new_frame(context.clone());
        let result = self.enter(&frame, &self.lua.current_thread(), run);
        frame.stopped.get().map_or(result, |reason| Err(reason.into()))
    }
}
