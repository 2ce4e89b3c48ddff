//! Protected calls that let a cancel through, so that no `pcall` loop can swallow one.

use std::ffi::c_int;

use mlua::ffi::{self, lua_KContext, lua_State};

use super::binding;
use super::hook::is_stopped;
use super::mark::Mark;

/// Added to a [`Catch`] if the call is part of the cleanup after a cancel.
const IN_CLEANUP: lua_KContext = 4;

/// What a protected call does with an error, once the callee's to-be-closed variables have run.
#[derive(Clone, Copy)]
pub(super) enum Catch {
    Errors,
    ErrorsAndCancels,
    Nothing,
}

/// Added to a [`Catch`] if index 1 holds a message handler.
const HANDLED: lua_KContext = 8;

/// Calls the function at index 2 with the values above it. Index 1 holds `true`, and ends up as the flag.
///
/// # Safety
/// `state` is running a C function, whose stack is laid out as said.
pub(super) unsafe fn call(state: *mut lua_State, catch: Catch) -> c_int {
    // SAFETY: as the caller vouches.
    unsafe { begin(state, catch as lua_KContext) }
}

/// The same with a message handler at index 1.
unsafe fn call_handled(state: *mut lua_State, catch: Catch) -> c_int {
    // SAFETY: as for `call`.
    unsafe { begin(state, catch as lua_KContext | HANDLED) }
}

#[inline(always)]
unsafe fn begin(state: *mut lua_State, catch: lua_KContext) -> c_int {
    // SAFETY: callers vouch for the stack, and `finish` works both as a continuation and when called directly.
    unsafe {
        let handler = c_int::from(catch & HANDLED != 0);
        let catch = catch | if is_stopped() { IN_CLEANUP } else { 0 };
        let status = ffi::lua_pcallk(state, ffi::lua_gettop(state) - 2, ffi::LUA_MULTRET, handler, catch, Some(finish));
        finish(state, status, catch)
    }
}

#[inline(always)]
unsafe extern "C-unwind" fn finish(state: *mut lua_State, status: c_int, catch: lua_KContext) -> c_int {
    let succeeded = matches!(status, ffi::LUA_OK | ffi::LUA_YIELD);
    let is = |kind: Catch| catch & !(IN_CLEANUP | HANDLED) == kind as lua_KContext;
    // SAFETY: the stack holds the handler's slot and then the results or the error; room is made for the flag.
    unsafe {
        // An error in a `__close` method takes the cancel's place, and a C module may catch it.
        if !is(Catch::ErrorsAndCancels) && catch & IN_CLEANUP == 0 && is_stopped() {
            ffi::lua_settop(state, 0);
            Mark::Cancel.raise(state);
        }
        if !succeeded && (is(Catch::Nothing) || (is(Catch::Errors) && Mark::Cancel.is_on_top(state))) {
            ffi::lua_error(state);
        }
        if is(Catch::Nothing) {
            return ffi::lua_gettop(state) - 1;
        }
        if !succeeded || catch & HANDLED != 0 {
            ffi::luaL_checkstack(state, 1, std::ptr::null());
            ffi::lua_pushboolean(state, c_int::from(succeeded));
            ffi::lua_replace(state, 1);
        }
        ffi::lua_gettop(state)
    }
}

pub(super) unsafe extern "C-unwind" fn pcall(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots, and the check ensures a value to call.
    unsafe {
        ffi::luaL_checkany(state, 1);
        ffi::lua_pushboolean(state, 1);
        ffi::lua_insert(state, 1);
        call(state, Catch::Errors)
    }
}

/// Keeps a cancel from the user's message handler: hooks are off while a hook's error is handled, so a handler that
/// looped there could never be stopped. It is Lua for the sake of the tail call, which leaves no level on the stack.
pub(super) const GUARD_HANDLER: &str = "local cancel, traceback = ...
return function(handler)
  if handler == traceback then return handler end
  return function(problem) if problem == cancel then return problem end return handler(problem) end
end";

/// Its upvalue is the function that [`GUARD_HANDLER`] returns.
pub(super) unsafe extern "C-unwind" fn xpcall(state: *mut lua_State) -> c_int {
    // SAFETY: the check ensures two arguments; the second is exchanged for its guard, which goes to the bottom.
    unsafe {
        ffi::luaL_checktype(state, 2, ffi::LUA_TFUNCTION);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_rotate(state, 2, -1);
        ffi::lua_call(state, 1, 1);
        ffi::lua_insert(state, 1);
        call_handled(state, Catch::Errors)
    }
}

/// See [`runner`](super::functions::runner).
pub(super) unsafe extern "C-unwind" fn run(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots, and the check ensures a value to call.
    unsafe {
        ffi::luaL_checkany(state, 1);
        if binding::fill_in(state) {
            ffi::lua_copy(state, ffi::lua_upvalueindex(1), 1);
        } else {
            ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
            ffi::lua_insert(state, 1);
        }
        call_handled(state, Catch::ErrorsAndCancels)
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
