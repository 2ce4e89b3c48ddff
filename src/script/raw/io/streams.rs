//! The methods of the standard streams: they check their arguments as Lua's own do, and then call the session.
//!
//! Each runs in the frame of a [stand-in](super::functions), or of an iterator with the same second upvalue.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_KContext, lua_State};

use super::handles::{NATIVE, is_c_stream};
use crate::os::error_numbers;

/// Lua's limit on the formats of `lines`, which become upvalues.
const MOST_FORMATS: c_int = 250;

/// Returns the `count` lowest values of the stack, or with `LUA_MULTRET` all of them.
unsafe extern "C-unwind" fn finish(state: *mut lua_State, _: c_int, count: lua_KContext) -> c_int {
    // SAFETY: the state is running a C function.
    unsafe { if count == ffi::LUA_MULTRET as lua_KContext { ffi::lua_gettop(state) } else { count as c_int } }
}

/// Calls a method of the value at index 1 with the values above it, and returns its results.
pub(super) unsafe fn call_method(state: *mut lua_State, name: &CStr) -> c_int {
    // SAFETY: callers have a free slot and a value at index 1.
    unsafe {
        ffi::lua_getfield(state, 1, name.as_ptr());
        call_with_stack(state)
    }
}

/// Calls the function on top, which may wait, with all the values under it.
unsafe fn call_with_stack(state: *mut lua_State) -> c_int {
    let all = ffi::LUA_MULTRET as lua_KContext;
    // SAFETY: callers have pushed the function, and `finish` works both as a continuation and when called directly.
    unsafe {
        ffi::lua_insert(state, 1);
        ffi::lua_callk(state, ffi::lua_gettop(state) - 1, ffi::LUA_MULTRET, all, Some(finish));
        finish(state, ffi::LUA_OK, all)
    }
}

/// Reads standard input by the formats from index `first` on.
pub(super) unsafe fn read(state: *mut lua_State, first: c_int) -> c_int {
    // SAFETY: callers have a free slot. A checked string ends with a zero, and is read while it is on the stack.
    unsafe {
        for index in first..=ffi::lua_gettop(state) {
            if ffi::lua_type(state, index) == ffi::LUA_TNUMBER {
                ffi::luaL_checkinteger(state, index);
            } else {
                let format = CStr::from_ptr(ffi::luaL_checkstring(state, index)).to_bytes();
                let is_known = matches!(format.strip_prefix(b"*").unwrap_or(format), [b'n' | b'l' | b'L' | b'a', ..]);
                ffi::luaL_argcheck(state, c_int::from(is_known), index, c"invalid format".as_ptr());
            }
        }
        (1..first).for_each(|_| ffi::lua_remove(state, 1));
        ffi::lua_getfield(state, NATIVE, c"read".as_ptr());
        call_with_stack(state)
    }
}

/// Makes an iterator over standard input, by the formats from index 2 on.
pub(super) unsafe fn lines(state: *mut lua_State) -> c_int {
    // SAFETY: callers have two free slots, and the upvalues stay below Lua's limit of 255.
    unsafe {
        let formats = (ffi::lua_gettop(state) - 1).max(0);
        let is_few = c_int::from(formats <= MOST_FORMATS);
        ffi::luaL_argcheck(state, is_few, MOST_FORMATS + 2, c"too many arguments".as_ptr());
        ffi::lua_pushinteger(state, formats.into());
        ffi::lua_pushvalue(state, NATIVE);
        ffi::lua_rotate(state, -(formats + 2), 2);
        ffi::lua_pushcclosure(state, next_line, formats + 2);
    }
    1
}

/// Its upvalues are the number of formats, `native`, and the formats.
unsafe extern "C-unwind" fn next_line(state: *mut lua_State) -> c_int {
    // SAFETY: room is made for the formats, and an upvalue that does not exist reads as nil.
    unsafe {
        let formats = ffi::lua_tointeger(state, ffi::lua_upvalueindex(1)).clamp(0, MOST_FORMATS.into()) as c_int;
        ffi::lua_settop(state, 1);
        ffi::luaL_checkstack(state, formats + 1, c"too many arguments".as_ptr());
        (0..formats).for_each(|format| ffi::lua_pushvalue(state, ffi::lua_upvalueindex(3 + format)));
        read(state, 2)
    }
}

/// Gives `writer` the values from index `first` on, but for the file on top, which it returns.
pub(super) unsafe fn write(state: *mut lua_State, writer: &CStr, first: c_int) -> c_int {
    // SAFETY: callers have a free slot, and each index is on the stack.
    unsafe {
        for index in first..ffi::lua_gettop(state) {
            match ffi::lua_type(state, index) {
                ffi::LUA_TNUMBER if ffi::lua_isinteger(state, index) == 0 => format_float(state, index),
                ffi::LUA_TNUMBER => {}
                // A styled text, or something else that can say what it is.
                ffi::LUA_TUSERDATA if !is_c_stream(state, index) => {}
                _ => _ = ffi::luaL_checkstring(state, index),
            }
        }
        ffi::lua_insert(state, 1);
        (1..first).for_each(|_| ffi::lua_remove(state, 2));
        ffi::lua_getfield(state, NATIVE, writer.as_ptr());
        ffi::lua_insert(state, 2);
        ffi::lua_callk(state, ffi::lua_gettop(state) - 2, 0, 1, Some(finish));
    }
    1
}

/// Unlike `tostring`, Lua's `write` adds no `.0` to a whole float.
unsafe fn format_float(state: *mut lua_State, index: c_int) {
    // SAFETY: callers have a free slot and a number at `index`, which becomes a string there and stays while it is read.
    unsafe {
        if let Some(whole) = CStr::from_ptr(ffi::lua_tostring(state, index)).to_bytes().strip_suffix(b".0") {
            ffi::lua_pushlstring(state, whole.as_ptr().cast(), whole.len());
            ffi::lua_replace(state, index);
        }
    }
}

/// A session's streams have no position, like a pipe or a terminal.
pub(super) unsafe fn seek(state: *mut lua_State) -> c_int {
    let origins = [c"set".as_ptr(), c"cur".as_ptr(), c"end".as_ptr(), std::ptr::null()];
    // SAFETY: the list ends with a null pointer, and callers have three free slots.
    unsafe {
        ffi::luaL_checkoption(state, 2, c"cur".as_ptr(), origins.as_ptr());
        ffi::luaL_optinteger(state, 3, 0);
        ffi::lua_pushnil(state);
        ffi::lua_pushstring(state, c"Illegal seek".as_ptr());
        ffi::lua_pushinteger(state, error_numbers::ILLEGAL_SEEK.into());
    }
    3
}
