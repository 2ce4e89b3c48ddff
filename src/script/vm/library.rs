//! Turns Rust closures into Lua functions that raise plain strings and can wait.

use std::rc::{Rc, Weak};
use std::task::{Poll, Waker};

use mlua::{Function, IntoLua, IntoLuaMulti, Lua, MetaMethod, MultiValue, Table, UserDataFields, Value};

use super::api_call::ApiCall;
use super::dispatch::{Body, NumberedFunctions, RustFunction, Step};
use super::frame::Wait;
use super::raise::Raise;
use super::runtime::Runtime;
use crate::script::raw;
use crate::task::LocalFuture;

/// A section starts with room for this many, so that it is not rehashed at each of its first few.
const USUAL_FIELDS: usize = 8;

/// A table that functions are added to.
pub(in crate::script) struct Library {
    runtime: Weak<Runtime>,
    pub lua: Lua,
    pub table: Table,
    /// How messages name its functions: `shell.fs.`.
    prefix: Rc<str>,
    /// Where its functions go, if they are never to be collected.
    numbered: Option<NumberedFunctions>,
}

impl Library {
    pub fn new(runtime: &Rc<Runtime>, table: Table, prefix: &str) -> Self {
        Self { runtime: Rc::downgrade(runtime), lua: runtime.lua.clone(), table, prefix: prefix.into(), numbered: None }
    }

    /// The globals, for setting the API up, which happens once.
    pub fn of_api(runtime: &Rc<Runtime>) -> mlua::Result<Self> {
        let numbered = Some(NumberedFunctions::install(&runtime.lua)?);
        Ok(Self { numbered, ..Self::new(runtime, runtime.base.clone(), "") })
    }

    /// Another table, whose functions last as long as those of this one.
    pub fn with(&self, table: Table, prefix: &str) -> Self {
        let (runtime, numbered) = (self.runtime.clone(), self.numbered.clone());
        Self { runtime, lua: self.lua.clone(), table, prefix: prefix.into(), numbered }
    }

    /// The table under `name`, which is made if need be.
    pub fn section(&self, name: &str) -> mlua::Result<Self> {
        let create = || self.lua.create_table_with_capacity(0, USUAL_FIELDS);
        let table = self.table.raw_get::<Option<Table>>(name)?.map_or_else(create, Ok)?;
        self.table.raw_set(name, &table)?;
        Ok(self.with(table, &format!("{}{name}.", self.prefix)))
    }

    /// A table that is stored nowhere, for the methods of a `kind` of object.
    pub fn methods(&self, kind: &str) -> mlua::Result<Self> {
        Ok(self.with(self.lua.create_table()?, &format!("{kind}:")))
    }

    /// Makes this table the methods of every userdata that holds a `T`.
    pub fn attach_to<T: 'static>(self, name: &'static str) -> mlua::Result<()> {
        self.lua.register_userdata_type::<T>(|registry| {
            registry.add_meta_field("__name", name);
            if let Ok(Value::Function(close)) = self.table.raw_get("__close") {
                registry.add_meta_field(MetaMethod::Close, close);
            }
            registry.add_meta_field(MetaMethod::Index, self.table.clone());
        })
    }

    /// An `__index` that calls one of `getters` for a field, and otherwise looks in this table. The one that mlua would
    /// make takes five times as long to compile.
    pub fn index_with(&self, getters: &Self) -> mlua::Result<Function> {
        let runtime = self.runtime.upgrade().ok_or_else(|| mlua::Error::runtime("the shell has ended"))?;
        runtime.own_chunk("runtime/fields")?.call((&getters.table, &self.table))
    }

    pub fn set(&self, name: &str, value: impl IntoLua) -> mlua::Result<()> {
        self.table.raw_set(name, value)
    }

    /// Adds a function that decides for itself whether to wait.
    pub(in crate::script) fn stepped(
        &self,
        name: &str,
        body: impl Fn(ApiCall) -> Result<Step, Raise> + 'static,
    ) -> mlua::Result<Function> {
        self.add(name, Box::new(body))
    }

    /// Not generic, so that mlua's callback machinery is compiled once and not for each of a hundred functions.
    fn add(&self, name: &str, body: Body) -> mlua::Result<Function> {
        let function = RustFunction { runtime: self.runtime.clone(), name: [&self.prefix, name].concat().into(), body };
        let function = match &self.numbered {
            None => raw::api_function(&self.lua, self.lua.create_function(move |lua, args| function.call(lua, args))?)?,
            Some(numbered) if &*function.name == "print" => raw::print_function(&self.lua, numbered.add(function))?,
            Some(numbered) => return raw::set_numbered(&self.lua, &self.table, name, numbered.add(function)),
        };
        self.set(name, &function)?;
        Ok(function)
    }

    /// Adds a function that returns at once.
    pub fn function<R: IntoLuaMulti + 'static>(
        &self,
        name: &str,
        body: impl Fn(&ApiCall) -> Result<R, Raise> + 'static,
    ) -> mlua::Result<Function> {
        // Boxed, each body keeps a symbol of its own, by which the linker tells warm code from cold.
        let body: Box<dyn Fn(&ApiCall) -> _> = Box::new(body);
        self.stepped(name, move |call| Ok(Step::Done(body(&call)?.into_lua_multi(call.lua())?)))
    }

    /// Adds a function that may wait. A cancel drops its future, so that must not call Lua.
    pub fn waiting<R: IntoLuaMulti, F: Future<Output = Result<R, Raise>> + 'static>(
        &self,
        name: &str,
        body: impl Fn(ApiCall) -> F + 'static,
    ) -> mlua::Result<Function> {
        self.stepped(name, move |call| finish_or_wait(boxed(call.lua().clone(), body(call))))
    }

    /// Adds a function that runs other scripts or programs. It has to heed [`ApiCall::cancel`] by itself.
    pub fn nesting<R: IntoLuaMulti, F: Future<Output = Result<R, Raise>> + 'static>(
        &self,
        name: &str,
        body: impl Fn(ApiCall) -> F + 'static,
    ) -> mlua::Result<Function> {
        self.stepped(name, move |call| {
            Ok(Step::Wait(Wait { future: boxed(call.lua().clone(), body(call)), cleans_up: true }))
        })
    }
}

/// What is ready at once costs no yield.
fn finish_or_wait(mut future: LocalFuture<'static, Result<MultiValue, Raise>>) -> Result<Step, Raise> {
    match future.as_mut().poll(&mut std::task::Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result.map(Step::Done),
        Poll::Pending => Ok(Step::Wait(Wait { future, cleans_up: false })),
    }
}

fn boxed<R: IntoLuaMulti>(
    lua: Lua,
    future: impl Future<Output = Result<R, Raise>> + 'static,
) -> LocalFuture<'static, Result<MultiValue, Raise>> {
    Box::pin(async move { Ok(future.await?.into_lua_multi(&lua)?) })
}
