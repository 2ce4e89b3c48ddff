//! The few things that need Lua's C API: the cancel hook, and stand-ins for `pcall` and the coroutine functions.
//!
//! Scripts see two private values pass by. `WAIT` is yielded by a waiting call and travels up through the user's own
//! coroutines to the engine. `CANCEL` is raised by a cancel, and no protected call keeps it.
//!
//! Lua leaves these functions by `longjmp`, so none of them holds a value with a destructor while it calls Lua.

mod base;
mod coroutine;
mod fields;
mod hook;
mod io;
mod luv;
mod main_thread;
mod protect;
mod traceback;
mod trampoline;
mod yield_path;

use std::ffi::{c_int, c_void};

use mlua::ffi::{self, lua_State};
use mlua::{Function, LightUserData, Lua, Table, Value};

pub(super) use base::FINALIZABLE;
pub(super) use fields::{known_fields, sequence_length};
pub(super) use hook::{HookAction, Running, arm_from_signal, install_permanent};
pub(super) use io::functions::replace_io_functions;
pub(super) use trampoline::{MOST_ARGUMENTS, Tag};
pub(super) use yield_path::{can_yield, while_waiting};

use crate::script::value::OWN_CHUNK;

static MARKS: [u8; 2] = [0; 2];

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Wait,
    Cancel,
}

impl Mark {
    fn address(self) -> *mut c_void {
        (&raw const MARKS[self as usize]).cast_mut().cast()
    }

    pub fn is(self, value: &Value) -> bool {
        *value == Value::LightUserData(LightUserData(self.address()))
    }

    /// # Safety
    /// `state` is live, and has a value on its stack.
    unsafe fn is_on_top(self, state: *mut lua_State) -> bool {
        // SAFETY: the caller vouches for the state; for any other type of value this gives another pointer or null.
        unsafe { ffi::lua_touserdata(state, -1) == self.address() }
    }

    /// # Safety
    /// `state` is running a C function or a hook, and has a free stack slot.
    unsafe fn raise(self, state: *mut lua_State) -> c_int {
        // SAFETY: as the caller vouches.
        unsafe {
            ffi::lua_pushlightuserdata(state, self.address());
            ffi::lua_error(state)
        }
    }
}

/// A C closure with one upvalue.
fn closure(lua: &Lua, function: ffi::lua_CFunction, upvalue: Value) -> mlua::Result<Function> {
    // SAFETY: `exec_raw` puts the one argument on the stack, in protected mode, and takes the closure as the result.
    // Every function of this module follows the C API's rules whatever its arguments and its upvalue are.
    unsafe { lua.exec_raw(upvalue, |state| ffi::lua_pushcclosure(state, function, 1)) }
}

/// Runs the standard function that is the upvalue of its stand-in, in the stand-in's own frame, so that no level is added.
///
/// # Safety
/// `state` is running a C closure whose upvalue is a C function that has none itself.
unsafe fn call_standard(state: *mut lua_State) -> c_int {
    // SAFETY: as the caller vouches.
    unsafe { ffi::lua_tocfunction(state, ffi::lua_upvalueindex(1)).map_or(0, |standard| standard(state)) }
}

/// A `require` that asks `find` for a loader, and leaves to the `standard` one what that does not know.
pub(super) fn require(lua: &Lua, package: Table, standard: Function, find: Function) -> mlua::Result<Function> {
    // SAFETY: `exec_raw` puts the three upvalues on the stack, in protected mode, and takes the closure as the result.
    unsafe { lua.exec_raw((package, standard, find), |state| ffi::lua_pushcclosure(state, base::require, 3)) }
}

/// A function that calls its first argument, with the next two, on Lua's main thread.
pub(super) fn main_thread_caller(lua: &Lua) -> mlua::Result<Function> {
    closure(lua, base::call_on_main_thread, Value::Nil)
}

/// A function that keeps errors in luv's callbacks from ending the process.
pub(super) fn luv_guard(lua: &Lua) -> mlua::Result<Function> {
    closure(lua, luv::guard_callbacks, Value::Nil)
}

/// Like [`api_function`], for `print`.
pub(super) fn print_function(lua: &Lua, inner: Function) -> mlua::Result<Function> {
    lua.set_named_registry_value(&trampoline::PRINT.to_string_lossy(), inner)?;
    // SAFETY: it follows the C API's rules whatever its arguments are.
    unsafe { lua.create_c_function(trampoline::enter_print) }
}

/// Whether a `__gc` method is running. Lua drops the errors of those.
pub(super) fn is_finalizing(lua: &Lua) -> bool {
    // SAFETY: the state is alive. The collector refuses every request while it calls a finalizer.
    lua.exec_raw_lua(|raw| unsafe { ffi::lua_gc(raw.state(), ffi::LUA_GCISRUNNING) < 0 })
}

/// Wraps a Rust function that returns a [`Tag`] before its results, so that it can raise plain strings and wait.
pub(super) fn api_function(lua: &Lua, inner: Function) -> mlua::Result<Function> {
    closure(lua, trampoline::enter, Value::Function(inner))
}

/// The body of the engine's coroutines: like `pcall`, but it calls `observer` where an error is raised, and keeps a cancel.
pub(super) fn runner(lua: &Lua, observer: Function) -> mlua::Result<Function> {
    let handler = closure(lua, protect::observe, Value::Function(observer))?;
    closure(lua, protect::run, Value::Function(handler))
}

/// Lets scripts allocate that much more before the collector's next step.
pub(super) fn defer_collection(lua: &Lua, kibibytes: u16) {
    // SAFETY: the state is alive. This call raises no error, and adds its argument, of either sign, to the collector's debt.
    lua.exec_raw_lua(|raw| unsafe { ffi::lua_gc(raw.state(), ffi::LUA_GCSTEP, -c_int::from(kibibytes)) });
}

pub(super) fn replace_standard_functions(lua: &Lua) -> mlua::Result<()> {
    let globals = lua.globals();
    let coroutines: Table = globals.get("coroutine")?;
    coroutine::prepare(lua, coroutines.get("close")?)?;
    let debug: Table = globals.get("debug")?;
    let finalizable = lua.create_table()?;
    finalizable.set_metatable(Some(lua.create_table_from([("__mode", "v")])?))?;
    lua.set_named_registry_value(&FINALIZABLE.to_string_lossy(), finalizable)?;
    let replacements: [(&Table, &str, ffi::lua_CFunction); _] = [
        (&globals, "error", base::error),
        (&globals, "load", base::load),
        (&globals, "pcall", protect::pcall),
        (&globals, "setmetatable", base::set_metatable),
        (&debug, "traceback", traceback::traceback),
        (&coroutines, "close", coroutine::close),
        (&coroutines, "isyieldable", main_thread::is_yieldable),
        (&coroutines, "resume", coroutine::resume),
        (&coroutines, "running", main_thread::running),
        (&coroutines, "status", coroutine::status),
        (&coroutines, "wrap", coroutine::wrap),
        (&coroutines, "yield", main_thread::r#yield),
    ];
    for (table, name, function) in replacements {
        table.set(name, closure(lua, function, table.get(name)?)?)?;
    }
    let traceback: Value = debug.get("traceback")?;
    let guard = lua.load(protect::GUARD_HANDLER).set_name(format!("={OWN_CHUNK}xpcall"));
    let guard = guard.call((LightUserData(Mark::Cancel.address()), traceback))?;
    globals.set("xpcall", closure(lua, protect::xpcall, guard)?)
}
