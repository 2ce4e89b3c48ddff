//! The C functions of `shell.emit` and of `input` on a pipe.
//!
//! A pipeline calls them for each item, and most calls only move a value to or from a queue. That is done here, for a
//! fraction of the cost of a call through mlua. Anything else, such as a wait or a cancel, goes the usual way.

use std::ffi::{c_int, c_void};

use mlua::ffi::{self, lua_State};
use mlua::{Function, LightUserData, Lua, Value};

use super::hook::with_call_on;
use super::trampoline;

/// The pipes of a call into Lua. These run no Lua code, and do nothing when they refuse.
pub(in crate::script) trait PipeEnds {
    fn lua(&self) -> Option<Lua>;
    /// Queues the item, if that is all that `shell.emit` would do.
    fn try_emit(&self, item: Value) -> bool;
    /// The next value of the call's input, if that is the pipe at this address and `input` would only return it.
    fn try_input(&self, pipe: *const c_void) -> Option<Value>;
}

/// The API function `emit`, with the short way in front of it.
pub(in crate::script) fn emit_function(lua: &Lua, usual: Function) -> mlua::Result<Function> {
    in_front_of(lua, usual, emit, std::ptr::null())
}

/// The same for the API function that reads `pipe`, whose address is only ever compared.
pub(in crate::script) fn input_function(lua: &Lua, usual: Function, pipe: *const c_void) -> mlua::Result<Function> {
    in_front_of(lua, usual, input, pipe)
}

/// The closure has the first upvalue of `usual`, so that it can go on as that would, with no level added.
fn in_front_of(
    lua: &Lua,
    usual: Function,
    function: ffi::lua_CFunction,
    pipe: *const c_void,
) -> mlua::Result<Function> {
    // SAFETY: `exec_raw` puts the two values on the stack, in protected mode, and takes the closure as the result.
    unsafe {
        lua.exec_raw((usual, LightUserData(pipe.cast_mut())), |state| {
            ffi::lua_getupvalue(state, 1, 1);
            ffi::lua_replace(state, 1);
            ffi::lua_pushcclosure(state, function, 2);
        })
    }
}

unsafe extern "C-unwind" fn emit(state: *mut lua_State) -> c_int {
    // SAFETY: Lua is running this closure on `state`, and gives it free slots. Nothing is left to drop at `enter`.
    unsafe {
        let is_plain = ffi::lua_gettop(state) == 1
            && matches!(ffi::lua_type(state, 1), ffi::LUA_TTABLE | ffi::LUA_TSTRING | ffi::LUA_TNUMBER);
        let queue = |call: &dyn PipeEnds| call.try_emit(first_argument(&call.lua()?, state)?).then_some(());
        if is_plain && with_call_on(state, |call| queue(call)).is_some() { 0 } else { trampoline::enter(state) }
    }
}

unsafe extern "C-unwind" fn input(state: *mut lua_State) -> c_int {
    // SAFETY: Lua is running this closure on `state`, and gives it free slots. Nothing is left to drop at `enter`.
    unsafe {
        let pipe = ffi::lua_touserdata(state, ffi::lua_upvalueindex(2));
        let take = |call: &dyn PipeEnds| push_result(&call.lua()?, state, || call.try_input(pipe));
        if with_call_on(state, |call| take(call)).is_some() { 1 } else { trampoline::enter(state) }
    }
}

/// # Safety
/// `state` is a coroutine of `lua` with an argument and a free slot.
unsafe fn first_argument(lua: &Lua, state: *mut lua_State) -> Option<Value> {
    // SAFETY: mlua reads from the stack that it last knew of, where room is checked first. Nothing here raises an error.
    lua.exec_raw_lua(|raw| unsafe {
        if ffi::lua_checkstack(raw.state(), 2) == 0 {
            return None;
        }
        ffi::lua_pushvalue(state, 1);
        ffi::lua_xmove(state, raw.state(), 1);
        raw.pop().inspect_err(|_| ffi::lua_pop(raw.state(), 1)).ok()
    })
}

/// Takes a value only if it can be pushed.
///
/// # Safety
/// `state` is a coroutine of `lua` with a free slot.
unsafe fn push_result(lua: &Lua, state: *mut lua_State, take: impl FnOnce() -> Option<Value>) -> Option<()> {
    // SAFETY: mlua writes to the stack that it last knew of, where room is checked first. Nothing here raises an error.
    lua.exec_raw_lua(|raw| unsafe {
        if ffi::lua_checkstack(raw.state(), 2) == 0 {
            return None;
        }
        raw.push_value(&take()?).ok()?;
        ffi::lua_xmove(raw.state(), state, 1);
        Some(())
    })
}
