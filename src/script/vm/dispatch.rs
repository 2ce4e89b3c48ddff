//! The Rust side of an API function: from Lua's call to its body, and from what that decides to the reply.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use mlua::{Lua, MultiValue};

use super::api_call::ApiCall;
use super::frame::Wait;
use super::limits::{HeldArguments, with_stack};
use super::raise::Raise;
use super::reply::reply;
use super::runtime::Runtime;
use crate::script::context::{Activity, Context};
use crate::script::raw::{self, Tag};
use crate::task::{Cancel, LocalFuture};

pub(in crate::script) enum Step {
    Done(MultiValue),
    Wait(Wait),
    /// Returns nothing, after this. Outside any command it returns at once.
    Pause(LocalFuture<'static, ()>),
}

pub(super) type Body = Box<dyn Fn(ApiCall) -> Result<Step, Raise>>;

pub(super) struct RustFunction {
    pub runtime: Weak<Runtime>,
    /// As messages give it: `shell.fs.read`.
    pub name: Rc<str>,
    pub body: Body,
}

impl RustFunction {
    pub fn call(&self, lua: &Lua, args: MultiValue) -> mlua::Result<(i64, MultiValue)> {
        let runtime = self.runtime.upgrade().ok_or_else(|| mlua::Error::runtime("the shell has ended"))?;
        let current = runtime.frame.borrow().clone();
        let in_command = current.is_some();
        // A finalizer, or a host that calls Lua by itself, runs outside any command.
        let frame = current.unwrap_or_else(|| {
            let activity = Activity::background(runtime.background.clone(), Cancel::new(&runtime.interrupter));
            runtime.new_frame(Context::new(activity))
        });
        let held = match HeldArguments::new(args.len()) {
            Ok(held) => held,
            Err(why) => return reply(lua, &frame, Err(why.into())),
        };
        let in_cleanup = frame.stopped.get().is_some();
        let call = ApiCall { runtime: runtime.clone(), frame: frame.clone(), args, name: self.name.clone() };
        let step = with_stack(|| (self.body)(call));
        // A cancel that was raised in a metamethod which the body called has come back as an ordinary error.
        let step = frame.stopped.get().filter(|_| !in_cleanup).map_or(step, |reason| Err(reason.into()));
        let mut wait = match step {
            Ok(Step::Done(values)) => return reply(lua, &frame, Ok(values)),
            Err(raise) => return reply(lua, &frame, Err(raise)),
            Ok(Step::Wait(wait)) => wait,
            Ok(Step::Pause(_)) if !in_command => return reply(lua, &frame, Ok(MultiValue::new())),
            Ok(Step::Pause(pause)) => {
                let future = Box::pin(async {
                    pause.await;
                    Ok(MultiValue::new())
                });
                Wait { future, cleans_up: false }
            }
        };
        if !in_command || !raw::can_yield(lua) {
            return reply(lua, &frame, with_stack(|| wait.block(&frame, &runtime.executor)));
        }
        wait.future = held.during(wait.future);
        frame.wait.replace(Some(wait));
        Ok((Tag::Wait as i64, MultiValue::new()))
    }
}

/// The functions that last as long as the state. They share one callback of mlua's, since each of those is slow to
/// make and to free, and Lua knows them by number.
#[derive(Clone, Default)]
pub(super) struct NumberedFunctions(Rc<RefCell<Vec<RustFunction>>>);

impl NumberedFunctions {
    /// A state has one such list.
    pub fn install(lua: &Lua) -> mlua::Result<Self> {
        let numbered = Self::default();
        let functions = numbered.0.clone();
        let dispatcher = lua.create_function(move |lua, mut args: MultiValue| {
            let (number, functions) = (args.pop_back().and_then(|number| number.as_usize()), functions.borrow());
            let function = number.and_then(|number| functions.get(number));
            function.ok_or_else(|| mlua::Error::runtime("no such function"))?.call(lua, args)
        })?;
        raw::set_dispatcher(lua, dispatcher).map(|()| numbered)
    }

    /// Gives its number. None of them may be running.
    pub fn add(&self, function: RustFunction) -> i64 {
        let mut functions = self.0.borrow_mut();
        functions.push(function);
        functions.len() as i64 - 1
    }
}
