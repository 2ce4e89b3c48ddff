//! Tells the kinds of file handle apart, and finds the running command's default files.
//!
//! All of this runs in the frame of a [stand-in](super::functions), which has a few free slots, and indices are positive.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_State};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Stdin,
    Stdout,
    Stderr,
    /// From `io.popen`. It has a file's methods, but is no C stream.
    Program,
    /// Any other file, or no file at all: a matter for the standard function.
    Other,
}

/// Where `native` keeps the standard streams.
pub(super) const STREAMS: [(Kind, &CStr); 3] =
    [(Kind::Stdin, c"stdin"), (Kind::Stdout, c"stdout"), (Kind::Stderr, c"stderr")];

/// One of the two default files.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Where in the registry the standard functions look for it.
    key: &'static CStr,
    /// What it is until a script chooses.
    stream: &'static CStr,
    /// The function of `native` that gives it, or sets it.
    chooser: &'static CStr,
}

pub(super) const INPUT: Slot = Slot { key: c"_IO_input", stream: c"stdin", chooser: c"default_input" };
pub(super) const OUTPUT: Slot = Slot { key: c"_IO_output", stream: c"stdout", chooser: c"default_output" };

pub(super) unsafe fn kind(state: *mut lua_State, index: c_int) -> Kind {
    // SAFETY: whatever is pushed is popped again, and the index is used only if it holds a value.
    unsafe {
        if ffi::lua_type(state, index) != ffi::LUA_TUSERDATA {
            return Kind::Other;
        }
        if !is_c_stream(state, index) {
            push_program_state(state, index);
            let is_program = ffi::lua_toboolean(state, -1) != 0;
            ffi::lua_pop(state, 1);
            return if is_program { Kind::Program } else { Kind::Other };
        }
        for (kind, name) in STREAMS {
            ffi::lua_getfield(state, NATIVE, name.as_ptr());
            let is_same = ffi::lua_rawequal(state, index, -1) != 0;
            ffi::lua_pop(state, 1);
            if is_same {
                return kind;
            }
        }
    }
    Kind::Other
}

pub(super) unsafe fn is_c_stream(state: *mut lua_State, index: c_int) -> bool {
    // SAFETY: this accepts any value.
    unsafe { !ffi::luaL_testudata(state, index, c"FILE*".as_ptr()).is_null() }
}

/// Pushes what `io.type` says of a program's handle, or nil for any other value.
pub(super) unsafe fn push_program_state(state: *mut lua_State, index: c_int) {
    // SAFETY: callers have a value at `index`.
    unsafe {
        if ffi::lua_getfield(state, NATIVE, c"popen_type".as_ptr()) != ffi::LUA_TNIL {
            ffi::lua_pushvalue(state, index);
            ffi::lua_call(state, 1, 1);
        }
    }
}

/// Pushes the running command's default file, and puts it where the standard functions look if they can use it.
pub(super) unsafe fn push_default(state: *mut lua_State, slot: Slot) -> Kind {
    // SAFETY: the standard functions trust the registry's value to be a C stream, which is checked here.
    unsafe {
        ffi::lua_getfield(state, NATIVE, slot.chooser.as_ptr());
        ffi::lua_call(state, 0, 1);
        if ffi::lua_isnil(state, -1) != 0 {
            ffi::lua_pop(state, 1);
            ffi::lua_getfield(state, NATIVE, slot.stream.as_ptr());
        }
        let index = ffi::lua_gettop(state);
        if is_c_stream(state, index) {
            ffi::lua_pushvalue(state, index);
            ffi::lua_setfield(state, ffi::LUA_REGISTRYINDEX, slot.key.as_ptr());
        }
        kind(state, index)
    }
}

/// Makes the file on top the running command's default, and leaves it there.
pub(super) unsafe fn set_default(state: *mut lua_State, slot: Slot) {
    // SAFETY: callers have pushed the file.
    unsafe {
        ffi::lua_getfield(state, NATIVE, slot.chooser.as_ptr());
        ffi::lua_pushvalue(state, -2);
        ffi::lua_call(state, 1, 0);
    }
}

pub(super) const NATIVE: c_int = ffi::lua_upvalueindex(2);
