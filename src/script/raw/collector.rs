//! The requests to the garbage collector that mlua has no function for.

use std::ffi::c_int;

use mlua::{Lua, ffi};

/// Whether a `__gc` method is running. Lua drops the errors of those.
pub(in crate::script) fn is_finalizing(lua: &Lua) -> bool {
    // SAFETY: the state is alive. The collector refuses every request while it calls a finalizer.
    lua.exec_raw_lua(|raw| unsafe { ffi::lua_gc(raw.state(), ffi::LUA_GCISRUNNING) < 0 })
}

/// Lets scripts allocate that much more before the collector's next step.
pub(in crate::script) fn defer_collection(lua: &Lua, kibibytes: u16) {
    // SAFETY: the state is alive. This call raises no error, and adds its argument, of either sign, to the collector's debt.
    lua.exec_raw_lua(|raw| unsafe { ffi::lua_gc(raw.state(), ffi::LUA_GCSTEP, -c_int::from(kibibytes)) });
}
