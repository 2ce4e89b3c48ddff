//! `coroutine.running`, `isyieldable` and `yield`, to which the engine's coroutine is the main thread.
//!
//! Libraries ask these whether they may yield, and nothing would resume a command that did.

use std::ffi::c_int;

use mlua::ffi::{self, lua_State};

use super::closure::call_standard;
use super::yield_path::is_root;

pub(super) unsafe extern "C-unwind" fn running(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots.
    unsafe {
        let is_main = ffi::lua_pushthread(state) != 0 || is_root(state);
        ffi::lua_pushboolean(state, c_int::from(is_main));
    }
    2
}

pub(super) unsafe extern "C-unwind" fn is_yieldable(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots. The standard function checks the argument.
    unsafe {
        let asked = if ffi::lua_gettop(state) == 0 { state } else { ffi::lua_tothread(state, 1) };
        if asked.is_null() || !is_root(asked) {
            return call_standard(state);
        }
        ffi::lua_pushboolean(state, 0);
    }
    1
}

pub(super) unsafe extern "C-unwind" fn r#yield(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots, and `lua_yield` raises an error where it cannot yield.
    unsafe {
        if is_root(state) {
            ffi::lua_pushstring(state, c"attempt to yield from outside a coroutine".as_ptr());
            ffi::lua_error(state);
        }
        ffi::lua_yield(state, ffi::lua_gettop(state))
    }
}
