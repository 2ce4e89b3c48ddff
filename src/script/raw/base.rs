//! Stand-ins for `error`, `load`, `require` and `setmetatable`. They are C functions, as the standard ones are, so that
//! levels and messages come out the same.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_Debug, lua_KContext, lua_State};

use super::closure::call_standard;
use super::hook::{is_stopped, running};
use super::mark::Mark;
use super::own_chunk::OWN_CHUNK;

/// The registry's key for the tables that have a finalizer. Its values are weak, and its keys count up from 1.
pub(in crate::script) const FINALIZABLE: &CStr = c"moonshell.finalizable";

/// Leaves the shell's own Lua functions out when it counts levels.
pub(super) unsafe extern "C-unwind" fn error(state: *mut lua_State) -> c_int {
    // SAFETY: cutting the stack down leaves a C function's free slots.
    unsafe {
        let level = c_int::try_from(ffi::luaL_optinteger(state, 2, 1)).unwrap_or(0);
        ffi::lua_settop(state, 1);
        if ffi::lua_type(state, 1) == ffi::LUA_TSTRING && level > 0 {
            ffi::luaL_where(state, true_level(state, level));
            ffi::lua_insert(state, 1);
            ffi::lua_concat(state, 2);
        }
        ffi::lua_error(state)
    }
}

/// The level that the user's code means by `level`. The shell's own code always blames its nearest caller.
unsafe fn true_level(state: *mut lua_State, level: c_int) -> c_int {
    /// Finding a level takes time in proportion to its depth.
    const SEARCHED: c_int = 200;
    // SAFETY: callers pass a live state.
    let is_own = |level: c_int| unsafe { is_own_level(state, level) };
    let skipped = if is_own(1) { 0 } else { level - 1 };
    (1..SEARCHED).filter(|&level| !is_own(level)).nth(skipped as usize).unwrap_or(level)
}

unsafe fn is_own_level(state: *mut lua_State, level: c_int) -> bool {
    // SAFETY: zeros are a valid record, which Lua fills in; `short_src` then ends with a zero.
    unsafe {
        let mut frame: lua_Debug = std::mem::zeroed();
        ffi::lua_getstack(state, level, &mut frame) != 0
            && ffi::lua_getinfo(state, c"S".as_ptr(), &mut frame) != 0
            && CStr::from_ptr(frame.short_src.as_ptr()).to_bytes().starts_with(OWN_CHUNK.as_bytes())
    }
}

/// The standard one returns whatever its reader raises, even a cancel.
pub(super) unsafe extern "C-unwind" fn load(state: *mut lua_State) -> c_int {
    // SAFETY: the standard function leaves its results on the stack, which is emptied to make room for the mark.
    unsafe {
        let in_cleanup = is_stopped();
        let results = call_standard(state);
        if Mark::Cancel.is_on_top(state) || (is_stopped() && !in_cleanup) {
            ffi::lua_settop(state, 0);
            return Mark::Cancel.raise(state);
        }
        results
    }
}

/// Notes the tables that get a finalizer.
pub(super) unsafe extern "C-unwind" fn set_metatable(state: *mut lua_State) -> c_int {
    // SAFETY: the standard function checks the arguments and leaves only the table; the rest fits in the free slots.
    unsafe {
        call_standard(state);
        if ffi::luaL_getmetafield(state, 1, c"__gc".as_ptr()) != ffi::LUA_TNIL {
            ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, FINALIZABLE.as_ptr());
            ffi::lua_rawgeti(state, -1, 0);
            let serial = ffi::lua_tointeger(state, -1) + 1;
            ffi::lua_pushinteger(state, serial);
            ffi::lua_rawseti(state, -3, 0);
            ffi::lua_pushvalue(state, 1);
            ffi::lua_rawseti(state, -3, serial);
        }
        ffi::lua_settop(state, 1);
    }
    1
}

/// Its upvalues are `package`, which the standard function expects first, that function, and one that gives the loader
/// for a script of the app. Only such a loader may yield.
pub(super) unsafe extern "C-unwind" fn require(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots. The standard function finds its argument and its upvalue in place.
    unsafe {
        ffi::luaL_checkstring(state, 1);
        ffi::lua_settop(state, 1);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(3));
        ffi::lua_pushvalue(state, 1);
        ffi::lua_call(state, 1, 1);
        if ffi::lua_toboolean(state, 2) == 0 {
            return ffi::lua_tocfunction(state, ffi::lua_upvalueindex(2)).map_or(0, |standard| standard(state));
        }
        ffi::lua_callk(state, 0, 2, 0, Some(required));
        required(state, ffi::LUA_OK, 0)
    }
}

/// Returns the module and its file.
unsafe extern "C-unwind" fn required(_: *mut lua_State, _: c_int, _: lua_KContext) -> c_int {
    2
}

/// Calls its first argument with the next two on the real main thread, and gives one result.
pub(super) unsafe extern "C-unwind" fn call_on_main_thread(state: *mut lua_State) -> c_int {
    // SAFETY: the main thread is never suspended, so it can take a call. Room is checked, and the call is protected.
    unsafe {
        ffi::lua_settop(state, 3);
        ffi::lua_rawgeti(state, ffi::LUA_REGISTRYINDEX, ffi::LUA_RIDX_MAINTHREAD);
        let main = ffi::lua_tothread(state, 4);
        ffi::lua_pop(state, 1);
        if ffi::lua_checkstack(main, 3) == 0 {
            return ffi::luaL_error(state, c"stack overflow".as_ptr());
        }
        ffi::lua_xmove(state, main, 3);
        let status = running(main, || ffi::lua_pcall(main, 2, 1, 0));
        ffi::lua_xmove(main, state, 1);
        if status != ffi::LUA_OK {
            ffi::lua_error(state);
        }
    }
    1
}
