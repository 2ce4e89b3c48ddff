//! The C function in front of every function of the script API.
//!
//! mlua would raise a Rust error as a userdata, which breaks `"x" .. err`. So the Rust side only ever returns, a tag
//! first, and raising and yielding happen here.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_Integer, lua_KContext, lua_State};

use super::mark::Mark;

#[derive(Clone, Copy)]
pub(in crate::script) enum Tag {
    /// The results follow.
    Return = 1,
    /// A message follows, which gets the caller's file and line.
    Error,
    /// A message follows, which is raised as it is.
    Fail,
    Cancel,
    /// The engine will resume the coroutine with another tag.
    Wait,
}

/// Each argument takes one of mlua's references, of which there are about a million.
pub(in crate::script) const MOST_ARGUMENTS: usize = 250_000;

/// The registry's key for the Rust side of `print`.
pub(super) const PRINT: &CStr = c"moonshell.print";

/// Its address is the registry's key for the Rust side of all numbered functions.
pub(super) static DISPATCHER: u8 = 0;

pub(super) unsafe extern "C-unwind" fn enter(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots.
    unsafe {
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        call(state)
    }
}

/// `print` is the usual example of a C function, which is expected to have no upvalue.
pub(super) unsafe extern "C-unwind" fn enter_print(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots.
    unsafe {
        ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, PRINT.as_ptr());
        call(state)
    }
}

/// Calls the function on top of the stack with the values under it. A number there is the dispatcher's last argument.
unsafe fn call(state: *mut lua_State) -> c_int {
    // SAFETY: `state` is running a C function. The continuation is never used: it is there so that the callee can ask
    // whether this function may yield.
    unsafe {
        if ffi::lua_gettop(state) as usize - 1 > MOST_ARGUMENTS {
            return ffi::luaL_error(state, c"more arguments than the limit of %d".as_ptr(), MOST_ARGUMENTS as c_int);
        }
        if ffi::lua_type(state, -1) == ffi::LUA_TNUMBER {
            ffi::lua_rawgetp(state, ffi::LUA_REGISTRYINDEX, (&raw const DISPATCHER).cast());
        }
        ffi::lua_insert(state, 1);
        ffi::lua_callk(state, ffi::lua_gettop(state) - 1, ffi::LUA_MULTRET, 0, Some(obey));
        obey(state, ffi::LUA_OK, 0)
    }
}

/// Acts on the tag at index 1. It is its own continuation after a wait.
unsafe extern "C-unwind" fn obey(state: *mut lua_State, _: c_int, _: lua_KContext) -> c_int {
    // SAFETY: index 1 is acceptable even on an empty stack, and every branch that pushes first cuts the stack down.
    unsafe {
        let tag = ffi::lua_tointeger(state, 1);
        let is = |wanted: Tag| tag == wanted as lua_Integer;
        if is(Tag::Return) {
            return ffi::lua_gettop(state) - 1;
        }
        ffi::lua_settop(state, 2);
        if is(Tag::Cancel) {
            return Mark::Cancel.raise(state);
        }
        if is(Tag::Wait) {
            ffi::lua_settop(state, 0);
            ffi::lua_pushlightuserdata(state, Mark::Wait.address());
            return ffi::lua_yieldk(state, 1, 0, Some(obey));
        }
        if !is(Tag::Fail) {
            ffi::luaL_where(state, 1);
            ffi::lua_insert(state, -2);
            ffi::lua_concat(state, 2);
        }
        ffi::lua_error(state)
    }
}
