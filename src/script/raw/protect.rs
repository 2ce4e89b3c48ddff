//! Protected calls that let a cancel through, so that no `pcall` loop can swallow one.

use std::ffi::c_int;

use mlua::ffi::{self, lua_KContext, lua_State};

use super::Mark;

/// What a protected call does with an error, once the callee's to-be-closed variables have run.
#[derive(Clone, Copy)]
pub(super) enum Catch {
    Errors,
    ErrorsAndCancels,
    Nothing,
}

/// Calls the function at index 2 with the values above it. Index 1 holds a message handler or nil, and ends up as the flag.
///
/// # Safety
/// `state` is running a C function, whose stack is laid out as said.
pub(super) unsafe fn call(state: *mut lua_State, catch: Catch) -> c_int {
    // SAFETY: the caller vouches for the stack, and `finish` works both as a continuation and when called directly.
    unsafe {
        let (handler, catch) = (c_int::from(ffi::lua_isnil(state, 1) == 0), catch as lua_KContext);
        let status = ffi::lua_pcallk(state, ffi::lua_gettop(state) - 2, ffi::LUA_MULTRET, handler, catch, Some(finish));
        finish(state, status, catch)
    }
}

unsafe extern "C-unwind" fn finish(state: *mut lua_State, status: c_int, catch: lua_KContext) -> c_int {
    let succeeded = matches!(status, ffi::LUA_OK | ffi::LUA_YIELD);
    let is = |kind: Catch| catch == kind as lua_KContext;
    // SAFETY: the stack holds the handler's slot and then the results or the error; room is made for the flag.
    unsafe {
        if !succeeded && (is(Catch::Nothing) || (is(Catch::Errors) && Mark::Cancel.is_on_top(state))) {
            ffi::lua_error(state);
        }
        if is(Catch::Nothing) {
            return ffi::lua_gettop(state) - 1;
        }
        ffi::luaL_checkstack(state, 1, std::ptr::null());
        ffi::lua_pushboolean(state, c_int::from(succeeded));
        ffi::lua_replace(state, 1);
        ffi::lua_gettop(state)
    }
}

pub(super) unsafe extern "C-unwind" fn pcall(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots, and the check ensures a value to call.
    unsafe {
        ffi::luaL_checkany(state, 1);
        ffi::lua_pushnil(state);
        ffi::lua_insert(state, 1);
        call(state, Catch::Errors)
    }
}

pub(super) unsafe extern "C-unwind" fn xpcall(state: *mut lua_State) -> c_int {
    // SAFETY: the check ensures two arguments; the second moves into a closure, which goes to the bottom.
    unsafe {
        ffi::luaL_checktype(state, 2, ffi::LUA_TFUNCTION);
        ffi::lua_rotate(state, 2, -1);
        ffi::lua_pushcclosure(state, handle_unless_cancelled, 1);
        ffi::lua_insert(state, 1);
        call(state, Catch::Errors)
    }
}

/// Hooks are off while a hook's error is handled, so a user's handler that looped there could never be stopped.
unsafe extern "C-unwind" fn handle_unless_cancelled(state: *mut lua_State) -> c_int {
    // SAFETY: a message handler gets one argument and has free slots.
    unsafe {
        ffi::lua_settop(state, 1);
        if !Mark::Cancel.is_on_top(state) {
            ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
            ffi::lua_insert(state, 1);
            ffi::lua_call(state, 1, 1);
        }
    }
    1
}

/// See [`runner`](super::runner).
pub(super) unsafe extern "C-unwind" fn run(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots, and the check ensures a value to call.
    unsafe {
        ffi::luaL_checkany(state, 1);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_insert(state, 1);
        call(state, Catch::ErrorsAndCancels)
    }
}

/// A message handler that lets its upvalue look at the stack, and leaves the error as it is.
pub(super) unsafe extern "C-unwind" fn observe(state: *mut lua_State) -> c_int {
    // SAFETY: a message handler gets one argument and has free slots. The observer's own failure is dropped.
    unsafe {
        ffi::lua_settop(state, 1);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_pcall(state, 0, 0, 0);
        ffi::lua_settop(state, 1);
    }
    1
}
