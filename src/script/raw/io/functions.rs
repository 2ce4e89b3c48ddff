//! Stand-ins for the functions of `io`, which turn to the session for a standard stream and are Lua's own for any other file.
//!
//! The standard streams stay Lua's own handles, which C modules accept. Each stand-in runs the standard function in its
//! own frame, so that errors name the same function and line. Its upvalues are that function and the table `native`.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_CFunction, lua_State};
use mlua::{AnyUserData, Function, Lua, Table, Value};

use super::handles::{self, INPUT, Kind, NATIVE, OUTPUT, STREAMS, Slot, kind, push_default};
use super::opening::{OnFailure, open_with};
use super::streams;

const STANDARD: c_int = ffi::lua_upvalueindex(1);

pub(in crate::script) fn replace_io_functions(lua: &Lua, io: &Table, native: &Table) -> mlua::Result<()> {
    for name in ["stdin", "stdout", "stderr"] {
        native.raw_set(name, io.raw_get::<AnyUserData>(name)?)?;
    }
    let metatable: Table = lua.named_registry_value("FILE*")?;
    let methods: Table = metatable.raw_get("__index")?;
    let replacements: [(&Table, &str, lua_CFunction); 14] = [
        (io, "close", io_close),
        (io, "flush", io_flush),
        (io, "input", io_input),
        (io, "lines", io_lines),
        (io, "open", io_open),
        (io, "output", io_output),
        (io, "read", io_read),
        (io, "type", io_type),
        (io, "write", io_write),
        (&methods, "lines", file_lines),
        (&methods, "read", file_read),
        (&methods, "seek", file_seek),
        (&methods, "write", file_write),
        (&metatable, "__tostring", file_tostring),
    ];
    for (table, name, function) in replacements {
        let upvalues = (table.raw_get::<Value>(name)?, native);
        // SAFETY: `exec_raw` puts the two upvalues on the stack, in protected mode, and takes the closure as the result.
        let closure: Function = unsafe { lua.exec_raw(upvalues, |state| ffi::lua_pushcclosure(state, function, 2)) }?;
        table.raw_set(name, closure)?;
    }
    Ok(())
}

/// Runs the function that this one stands in for, on the stack as it is.
unsafe fn standard(state: *mut lua_State) -> c_int {
    // SAFETY: callers are stand-ins, and none of the standard functions has upvalues of its own.
    unsafe { ffi::lua_tocfunction(state, STANDARD).map_or(0, |function| function(state)) }
}

/// Carries out `method` on the default file on top, which is of a kind that needs nothing from the session.
unsafe fn on_default(state: *mut lua_State, kind: Kind, method: &CStr) -> c_int {
    // SAFETY: callers are stand-ins, which have pushed the file.
    unsafe {
        if kind == Kind::Program {
            ffi::lua_insert(state, 1);
            return streams::call_method(state, method);
        }
        ffi::lua_pop(state, 1);
        standard(state)
    }
}

unsafe fn choose(state: *mut lua_State, slot: Slot, mode: &CStr) -> c_int {
    // SAFETY: callers are stand-ins. The standard function leaves the checked or opened file on top.
    unsafe {
        if ffi::lua_isnoneornil(state, 1) != 0 {
            push_default(state, slot);
            return 1;
        }
        ffi::lua_settop(state, 1);
        if kind(state, 1) != Kind::Program {
            open_with(state, standard, mode, OnFailure::Raise);
        }
        handles::set_default(state, slot);
    }
    1
}

/// Tells `watch` of the file whose name is the first argument.
unsafe fn will_write(state: *mut lua_State) {
    // SAFETY: callers are stand-ins, with two free slots.
    unsafe {
        if ffi::lua_isstring(state, 1) != 0 {
            ffi::lua_getfield(state, NATIVE, c"will_write".as_ptr());
            ffi::lua_pushvalue(state, 1);
            ffi::lua_call(state, 1, 0);
        }
    }
}

unsafe extern "C-unwind" fn io_input(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe { choose(state, INPUT, c"r") }
}

unsafe extern "C-unwind" fn io_output(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe {
        will_write(state);
        choose(state, OUTPUT, c"w")
    }
}

unsafe extern "C-unwind" fn io_open(state: *mut lua_State) -> c_int {
    // SAFETY: the mode is checked to be a string, which Lua ends with a zero, and is read while it is on the stack.
    unsafe {
        let mode = match ffi::lua_type(state, 2) {
            ffi::LUA_TSTRING => CStr::from_ptr(ffi::lua_tostring(state, 2)),
            ffi::LUA_TNIL | ffi::LUA_TNONE => c"r",
            _ => return standard(state),
        };
        if mode.to_bytes().iter().any(|letter| b"wa+".contains(letter)) {
            will_write(state);
        }
        open_with(state, standard, mode, OnFailure::Return)
    }
}

unsafe extern "C-unwind" fn io_type(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe {
        if kind(state, 1) != Kind::Program {
            return standard(state);
        }
        handles::push_program_state(state, 1);
    }
    1
}

unsafe extern "C-unwind" fn io_close(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe {
        if ffi::lua_gettop(state) == 0 {
            push_default(state, OUTPUT);
        }
        if kind(state, 1) == Kind::Program { streams::call_method(state, c"close") } else { standard(state) }
    }
}

unsafe extern "C-unwind" fn io_flush(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe { on_default(state, push_default(state, OUTPUT), c"flush") }
}

unsafe extern "C-unwind" fn io_read(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe {
        match push_default(state, INPUT) {
            Kind::Stdin => ffi::lua_pop(state, 1),
            other => return on_default(state, other, c"read"),
        }
        streams::read(state, 1)
    }
}

unsafe extern "C-unwind" fn file_read(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe { if kind(state, 1) == Kind::Stdin { streams::read(state, 2) } else { standard(state) } }
}

unsafe extern "C-unwind" fn io_lines(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in, and the default input takes the place of a first argument that is made to exist.
    unsafe {
        if ffi::lua_isnoneornil(state, 1) == 0 {
            return open_with(state, standard, c"r", OnFailure::Raise);
        }
        ffi::lua_settop(state, ffi::lua_gettop(state).max(1));
        match push_default(state, INPUT) {
            Kind::Stdin => {
                ffi::lua_replace(state, 1);
                streams::lines(state)
            }
            Kind::Program => {
                ffi::lua_replace(state, 1);
                streams::call_method(state, c"lines")
            }
            other => on_default(state, other, c"lines"),
        }
    }
}

unsafe extern "C-unwind" fn file_lines(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe { if kind(state, 1) == Kind::Stdin { streams::lines(state) } else { standard(state) } }
}

unsafe extern "C-unwind" fn io_write(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in, and the file is on top when `write` is called.
    unsafe {
        match push_default(state, OUTPUT) {
            Kind::Stdout => streams::write(state, c"write_out", 1),
            Kind::Stderr => streams::write(state, c"write_err", 1),
            other => on_default(state, other, c"write"),
        }
    }
}

unsafe extern "C-unwind" fn file_write(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in, and the file is on top when `write` is called.
    unsafe {
        let writer = match kind(state, 1) {
            Kind::Stdout => c"write_out",
            Kind::Stderr => c"write_err",
            _ => return standard(state),
        };
        ffi::lua_pushvalue(state, 1);
        streams::write(state, writer, 2)
    }
}

unsafe extern "C-unwind" fn file_seek(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in.
    unsafe {
        match kind(state, 1) {
            Kind::Stdin | Kind::Stdout | Kind::Stderr => streams::seek(state),
            _ => standard(state),
        }
    }
}

unsafe extern "C-unwind" fn file_tostring(state: *mut lua_State) -> c_int {
    // SAFETY: this is a stand-in, and the format takes the one string that it is given.
    unsafe {
        let kind = kind(state, 1);
        let Some((_, name)) = STREAMS.iter().find(|(stream, _)| *stream == kind) else { return standard(state) };
        ffi::lua_pushfstring(state, c"file (%s)".as_ptr(), name.as_ptr());
    }
    1
}
