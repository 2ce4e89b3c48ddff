//! The few things that need Lua's C API: the cancel hook, and stand-ins for `pcall` and the coroutine functions.
//!
//! Scripts see two private values pass by. `WAIT` is yielded by a waiting call and travels up through the user's own
//! coroutines to the engine. `CANCEL` is raised by a cancel, and no protected call keeps it.
//!
//! Lua leaves these functions by `longjmp`, so none of them holds a value with a destructor while it calls Lua.

mod coroutine;
mod fields;
mod files;
mod handles;
mod hook;
mod protect;
mod streams;
mod trampoline;

use std::ffi::{c_int, c_void};

use mlua::ffi::{self, lua_State};
use mlua::{Function, LightUserData, Lua, Table, Value};

pub(super) use fields::{known_fields, sequence_length};
pub(super) use files::replace_io_functions;
pub(super) use hook::{Running, Verdict, arm_from_signal, install_permanent};
pub(super) use trampoline::Tag;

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
    let replacements: [(&Table, &str, ffi::lua_CFunction); 5] = [
        (&globals, "pcall", protect::pcall),
        (&globals, "xpcall", protect::xpcall),
        (&coroutines, "resume", coroutine::resume),
        (&coroutines, "wrap", coroutine::wrap),
        (&coroutines, "close", coroutine::close),
    ];
    for (table, name, function) in replacements {
        // SAFETY: each follows the C API's rules whatever its arguments are.
        table.set(name, unsafe { lua.create_c_function(function) }?)?;
    }
    Ok(())
}
