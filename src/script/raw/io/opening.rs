//! Opens files for the functions of `io`, where the C library cannot be given every name.
//!
//! The standard function opens an empty file instead, and so checks the arguments and makes the handle as always. The
//! stream in that handle is then exchanged for the real one.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_State};

use crate::os::bytes;
use crate::os::c_library::STAND_INS;

#[derive(PartialEq)]
pub(super) enum OnFailure {
    Return,
    Raise,
}

/// Runs `standard`, which opens the file that the first argument names, if it is a name, and leaves it on top.
pub(super) unsafe fn open_with(
    state: *mut lua_State,
    standard: unsafe fn(*mut lua_State) -> c_int,
    mode: &CStr,
    on_failure: OnFailure,
) -> c_int {
    // SAFETY: callers are stand-ins, with three free slots. The name is read while it is on the stack, and nothing
    // here needs dropping when Lua is called. A handle begins with its stream.
    unsafe {
        let Some(system) = STAND_INS.filter(|_| ffi::lua_isstring(state, 1) != 0 && is_valid(mode)) else {
            return standard(state);
        };
        let name = CStr::from_ptr(ffi::lua_tostring(state, 1));
        let opened = (system.open)(&bytes::path(&bytes::escape(name.to_bytes())), mode);
        let stream = match opened.map_err(|error| (system.error_number)(&error)) {
            Ok(stream) => stream,
            Err(number) => return fail(state, name, number, on_failure),
        };
        ffi::lua_pushstring(state, system.empty_file.as_ptr());
        ffi::lua_replace(state, 1);
        let results = standard(state);
        let handle = ffi::luaL_testudata(state, -1, c"FILE*".as_ptr()).cast::<*mut libc::FILE>();
        libc::fclose(if handle.is_null() { stream } else { handle.replace(stream) });
        results
    }
}

fn is_valid(mode: &CStr) -> bool {
    let [b'r' | b'w' | b'a', rest @ ..] = mode.to_bytes() else { return false };
    rest.strip_prefix(b"+").unwrap_or(rest).iter().all(|letter| *letter == b'b')
}

unsafe fn fail(state: *mut lua_State, name: &CStr, number: c_int, on_failure: OnFailure) -> c_int {
    // SAFETY: callers have three free slots, and each format takes the two strings that it is given.
    unsafe {
        let why = libc::strerror(number);
        if on_failure == OnFailure::Raise {
            return ffi::luaL_error(state, c"cannot open file '%s' (%s)".as_ptr(), name.as_ptr(), why);
        }
        ffi::lua_pushnil(state);
        ffi::lua_pushfstring(state, c"%s: %s".as_ptr(), name.as_ptr(), why);
        ffi::lua_pushinteger(state, number.into());
    }
    3
}
