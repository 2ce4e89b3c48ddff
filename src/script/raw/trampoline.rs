//! The C function in front of every function of the script API.
//!
//! mlua would raise a Rust error as a userdata, which breaks `"x" .. err`. So the Rust side only ever returns, a tag
//! first, and raising and yielding happen here.

use std::ffi::c_int;

use mlua::ffi::{self, lua_Integer, lua_KContext, lua_State};

use super::Mark;

#[derive(Clone, Copy)]
pub(in crate::script) enum Tag {
    /// The results follow.
    Return = 1,
    /// A message follows, which gets the caller's file and line.
    Error,
    /// A message follows, which is raised as it is.
    Fail,
    Cancel,
    /// The engine will resume the coroutine with another tag.
    Wait,
    /// The same, where going on at once does no harm if the coroutine cannot yield.
    WaitIfPossible,
    /// Sent down by `coroutine.resume` when its own caller cannot yield.
    CannotWait,
}

pub(super) unsafe extern "C-unwind" fn enter(state: *mut lua_State) -> c_int {
    // SAFETY: a free slot takes the upvalue, which is called with all the arguments.
    unsafe {
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_insert(state, 1);
        ffi::lua_call(state, ffi::lua_gettop(state) - 1, ffi::LUA_MULTRET);
        obey(state, ffi::LUA_OK, 0)
    }
}

/// Acts on the tag at index 1. As a continuation, it gets the tag that began the wait as `waited`.
unsafe extern "C-unwind" fn obey(state: *mut lua_State, _: c_int, waited: lua_KContext) -> c_int {
    // SAFETY: index 1 is acceptable even on an empty stack, and every branch that pushes first cuts the stack down.
    unsafe {
        let tag = ffi::lua_tointeger(state, 1);
        let is = |wanted: Tag| tag == wanted as lua_Integer;
        if is(Tag::Return) {
            return ffi::lua_gettop(state) - 1;
        }
        ffi::lua_settop(state, 2);
        if is(Tag::Cancel) {
            return Mark::Cancel.raise(state);
        }
        if (is(Tag::Wait) || is(Tag::WaitIfPossible)) && ffi::lua_isyieldable(state) != 0 {
            ffi::lua_settop(state, 0);
            ffi::lua_pushlightuserdata(state, Mark::Wait.address());
            return ffi::lua_yieldk(state, 1, tag as lua_KContext, Some(obey));
        }
        if is(Tag::WaitIfPossible) || (is(Tag::CannotWait) && waited == Tag::WaitIfPossible as lua_KContext) {
            return 0;
        }
        if !is(Tag::Error) && !is(Tag::Fail) {
            let why = c"cannot wait here: this code is called by table.sort, gsub, tostring or another C function";
            ffi::lua_pushstring(state, why.as_ptr());
        }
        if !is(Tag::Fail) {
            ffi::luaL_where(state, 1);
            ffi::lua_insert(state, -2);
            ffi::lua_concat(state, 2);
        }
        ffi::lua_error(state)
    }
}
