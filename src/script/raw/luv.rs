//! Takes over how luv calls its callbacks. Left alone, it ends the process on any error in one, a cancel included.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_State};

use super::hook::running;
use super::mark::Mark;

/// The registry's key for a list of two: the function that stops the loop, and the error that stopped it or false.
const LOOP: &CStr = c"moonshell.luv";

/// luv's `luv_CFpcall`.
type Caller = unsafe extern "C-unwind" fn(*mut lua_State, c_int, c_int, c_int) -> c_int;
type SetCaller = unsafe extern "C-unwind" fn(*mut lua_State, Caller);

/// Takes what `package.loadlib` gives for `luv_set_callback`, and the list for [`LOOP`].
pub(super) unsafe extern "C-unwind" fn guard_callbacks(state: *mut lua_State) -> c_int {
    // SAFETY: only the shell's own Lua has this function, and passes that symbol, whose type is `SetCaller` in luv.h.
    unsafe {
        ffi::luaL_checktype(state, 2, ffi::LUA_TTABLE);
        ffi::lua_settop(state, 2);
        ffi::lua_setfield(state, ffi::LUA_REGISTRYINDEX, LOOP.as_ptr());
        if let Some(symbol) = ffi::lua_tocfunction(state, 1) {
            std::mem::transmute::<ffi::lua_CFunction, SetCaller>(symbol)(state, call_back);
        }
    }
    0
}

/// Gives the number of results, or a negative status after an error.
unsafe extern "C-unwind" fn call_back(state: *mut lua_State, arguments: c_int, results: c_int, _: c_int) -> c_int {
    // SAFETY: luv has pushed a function and its arguments. Both calls are protected, room is checked, and the list's
    // key and slots exist, so nothing raises an error.
    unsafe {
        let base = ffi::lua_gettop(state) - arguments - 1;
        let status = running(state, || ffi::lua_pcall(state, arguments, results, 0));
        if status == ffi::LUA_OK {
            return ffi::lua_gettop(state) - base;
        }
        let is_cancel = Mark::Cancel.is_on_top(state);
        if ffi::lua_checkstack(state, 3) != 0 {
            ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, LOOP.as_ptr());
            if ffi::lua_rawgeti(state, base + 2, 2) == ffi::LUA_TBOOLEAN || is_cancel {
                ffi::lua_pushvalue(state, base + 1);
                ffi::lua_rawseti(state, base + 2, 2);
            }
            ffi::lua_rawgeti(state, base + 2, 1);
            ffi::lua_pcall(state, 0, 0, 0);
        }
        ffi::lua_settop(state, base);
        -status
    }
}
