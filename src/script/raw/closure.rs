//! Making a C closure, and calling the standard function that one stands in for.

use std::ffi::c_int;

use mlua::ffi::{self, lua_State};
use mlua::{Function, Lua, Value};

/// A C closure with one upvalue.
pub(super) fn closure(lua: &Lua, function: ffi::lua_CFunction, upvalue: Value) -> mlua::Result<Function> {
    // SAFETY: `exec_raw` puts the one argument on the stack, in protected mode, and takes the closure as the result.
    // Every function of this module follows the C API's rules whatever its arguments and its upvalue are.
    unsafe { lua.exec_raw(upvalue, |state| ffi::lua_pushcclosure(state, function, 1)) }
}

/// Runs the standard function that is the upvalue of its stand-in, in the stand-in's own frame, so that no level is added.
///
/// # Safety
/// `state` is running a C closure whose upvalue is a C function that has none itself.
pub(super) unsafe fn call_standard(state: *mut lua_State) -> c_int {
    // SAFETY: as the caller vouches.
    unsafe { ffi::lua_tocfunction(state, ffi::lua_upvalueindex(1)).map_or(0, |standard| standard(state)) }
}
