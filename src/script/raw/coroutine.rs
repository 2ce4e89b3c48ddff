//! `coroutine.resume`, `wrap` and `close`, which pass waits and cancels up and tell the hook which coroutine runs.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_KContext, lua_State};

use super::hook::switch_to;
use super::protect::{self, Catch};
use super::{Mark, Tag};

/// How the caller wants its results: after a flag, as from `resume`, or bare, as from a wrapped function.
const FLAGGED: lua_KContext = 0;
const BARE: lua_KContext = 1;

pub(super) unsafe extern "C-unwind" fn resume(state: *mut lua_State) -> c_int {
    // SAFETY: Lua calls this with a live state, and `transfer` checks the argument.
    unsafe { transfer(state, ffi::LUA_OK, FLAGGED) }
}

pub(super) unsafe extern "C-unwind" fn wrap(state: *mut lua_State) -> c_int {
    // SAFETY: the checked function moves into a closure, and that onto the empty stack of a new coroutine.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TFUNCTION);
        let coroutine = ffi::lua_newthread(state);
        ffi::lua_pushvalue(state, 1);
        ffi::lua_pushcclosure(state, wrapped_body, 1);
        ffi::lua_xmove(state, coroutine, 1);
        ffi::lua_pushcclosure(state, call_wrapped, 1);
    }
    1
}

/// Closes to-be-closed variables inside the coroutine, where they can still wait.
unsafe extern "C-unwind" fn wrapped_body(state: *mut lua_State) -> c_int {
    // SAFETY: two of a C function's free slots take what `call` expects under the arguments.
    unsafe {
        ffi::lua_pushnil(state);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_rotate(state, 1, 2);
        protect::call(state, Catch::Nothing)
    }
}

unsafe extern "C-unwind" fn call_wrapped(state: *mut lua_State) -> c_int {
    // SAFETY: a free slot takes the upvalue, which `transfer` checks.
    unsafe {
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_insert(state, 1);
        transfer(state, ffi::LUA_OK, BARE)
    }
}

/// Resumes the coroutine at index 1 with the values above it. It is its own continuation after a wait.
unsafe extern "C-unwind" fn transfer(state: *mut lua_State, _: c_int, form: lua_KContext) -> c_int {
    // SAFETY: index 1 is checked to be a coroutine and keeps it alive throughout. Each move between the two stacks is
    // preceded by a check for room, or uses the slots that the moved arguments freed.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TTHREAD);
        let coroutine = ffi::lua_tothread(state, 1);
        loop {
            let (given, mut returned) = (ffi::lua_gettop(state) - 1, 0);
            if ffi::lua_checkstack(coroutine, given) == 0 {
                return overflow(state, c"too many arguments to resume", form);
            }
            ffi::lua_xmove(state, coroutine, given);
            switch_to(coroutine);
            let status = ffi::lua_resume(coroutine, state, given, &mut returned);
            if status > ffi::LUA_YIELD {
                ffi::lua_xmove(coroutine, state, 1);
                if Mark::Cancel.is_on_top(state) {
                    ffi::lua_resetthread(coroutine);
                    ffi::lua_settop(coroutine, 0);
                }
                switch_to(state);
                return fail(state, form);
            }
            switch_to(state);
            if ffi::lua_checkstack(state, returned + 1) == 0 {
                ffi::lua_pop(coroutine, returned);
                return overflow(state, c"too many results to resume", form);
            }
            ffi::lua_xmove(coroutine, state, returned);
            if status != ffi::LUA_YIELD || returned != 1 || !Mark::Wait.is_on_top(state) {
                return if form == BARE { returned } else { flag(state, true) };
            }
            ffi::lua_pop(state, 1);
            ffi::lua_pushcfunction(state, wait);
            ffi::lua_callk(state, 0, ffi::LUA_MULTRET, form, Some(transfer));
        }
    }
}

/// Passes a wait up. It is a call of its own because mlua empties the frame that yields, which would lose the coroutine.
unsafe extern "C-unwind" fn wait(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots, and it yields only where it may.
    unsafe {
        if ffi::lua_isyieldable(state) == 0 {
            ffi::lua_pushinteger(state, Tag::CannotWait as ffi::lua_Integer);
            return 1;
        }
        ffi::lua_pushlightuserdata(state, Mark::Wait.address());
        ffi::lua_yield(state, 1)
    }
}

/// Returns the whole stack, with a flag in place of the coroutine.
unsafe fn flag(state: *mut lua_State, succeeded: bool) -> c_int {
    // SAFETY: callers leave one free slot, and have a value at index 1.
    unsafe {
        ffi::lua_pushboolean(state, c_int::from(succeeded));
        ffi::lua_replace(state, 1);
        ffi::lua_gettop(state)
    }
}

/// Reports the error at index 2.
unsafe fn fail(state: *mut lua_State, form: lua_KContext) -> c_int {
    // SAFETY: callers leave exactly the coroutine and the error on the stack of a C function.
    unsafe { if form == BARE || Mark::Cancel.is_on_top(state) { ffi::lua_error(state) } else { flag(state, false) } }
}

unsafe fn overflow(state: *mut lua_State, message: &CStr, form: lua_KContext) -> c_int {
    // SAFETY: dropping all but the coroutine frees the slots that a C function starts with.
    unsafe {
        ffi::lua_settop(state, 1);
        ffi::lua_pushstring(state, message.as_ptr());
        fail(state, form)
    }
}

/// Calls the standard `close`, which is the upvalue.
pub(super) unsafe extern "C-unwind" fn close(state: *mut lua_State) -> c_int {
    // SAFETY: index 1 is checked to be a coroutine and keeps it alive. The call is protected, so control is always
    // switched back.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TTHREAD);
        ffi::lua_settop(state, 1);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_pushvalue(state, 1);
        switch_to(ffi::lua_tothread(state, 1));
        let status = ffi::lua_pcall(state, 1, ffi::LUA_MULTRET, 0);
        switch_to(state);
        if status != ffi::LUA_OK || Mark::Cancel.is_on_top(state) {
            ffi::lua_error(state);
        }
        ffi::lua_gettop(state) - 1
    }
}
