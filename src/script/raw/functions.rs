//! Makes Lua values of the C functions in this folder, and puts the stand-ins in place.

use mlua::{Function, LightUserData, Lua, Table, Value, ffi};

use super::base::{self, FINALIZABLE};
use super::closure::closure;
use super::mark::Mark;
use super::own_chunk::OWN_CHUNK;
use super::{coroutine, luv, main_thread, protect, traceback, trampoline};

/// A `require` that asks `find` for a loader, and leaves to the `standard` one what that does not know.
pub(in crate::script) fn require(
    lua: &Lua,
    package: Table,
    standard: Function,
    find: Function,
) -> mlua::Result<Function> {
    // SAFETY: `exec_raw` puts the three upvalues on the stack, in protected mode, and takes the closure as the result.
    unsafe { lua.exec_raw((package, standard, find), |state| ffi::lua_pushcclosure(state, base::require, 3)) }
}

/// A function that calls its first argument, with the next two, on Lua's main thread.
pub(in crate::script) fn main_thread_caller(lua: &Lua) -> mlua::Result<Function> {
    closure(lua, base::call_on_main_thread, Value::Nil)
}

/// A function that keeps errors in luv's callbacks from ending the process.
pub(in crate::script) fn luv_guard(lua: &Lua) -> mlua::Result<Function> {
    closure(lua, luv::guard_callbacks, Value::Nil)
}

/// Like [`api_function`], for `print`, which the dispatcher knows by `number`.
pub(in crate::script) fn print_function(lua: &Lua, number: i64) -> mlua::Result<Function> {
    lua.set_named_registry_value(&trampoline::PRINT.to_string_lossy(), number)?;
    // SAFETY: it follows the C API's rules whatever its arguments are.
    unsafe { lua.create_c_function(trampoline::enter_print) }
}

/// Wraps a Rust function that returns a [`Tag`] before its results, so that it can raise plain strings and wait.
pub(in crate::script) fn api_function(lua: &Lua, inner: Function) -> mlua::Result<Function> {
    closure(lua, trampoline::enter, Value::Function(inner))
}

/// Like [`api_function`], for the function that the dispatcher knows by `number`. It is also put in `table`.
///
/// A start makes some 150 of these, and protected calls would be most of their cost. So it is only for a state that is
/// being set up, where nothing but the system's own lack of memory can fail, which ends the process.
pub(in crate::script) fn set_numbered(lua: &Lua, table: &Table, name: &str, number: i64) -> mlua::Result<Function> {
    // SAFETY: room is checked first, and the stack is left as it was. No error is raised through this frame: with no
    // protected call under way, Lua aborts instead.
    lua.exec_raw_lua(|raw| unsafe {
        let state = raw.state();
        if ffi::lua_checkstack(state, 4) == 0 {
            return Err(mlua::Error::StackError);
        }
        ffi::lua_pushinteger(state, number);
        ffi::lua_pushcclosure(state, trampoline::enter, 1);
        raw.push(table)?;
        ffi::lua_pushlstring(state, name.as_ptr().cast(), name.len());
        ffi::lua_pushvalue(state, -3);
        ffi::lua_rawset(state, -3);
        ffi::lua_pop(state, 1);
        raw.pop()
    })
}

/// Sets the Rust side of all numbered functions, which gets the number after the arguments.
pub(in crate::script) fn set_dispatcher(lua: &Lua, dispatcher: Function) -> mlua::Result<()> {
    let key = (&raw const trampoline::DISPATCHER).cast();
    // SAFETY: `exec_raw` puts the one argument on the stack, in protected mode.
    unsafe { lua.exec_raw(dispatcher, |state| ffi::lua_rawsetp(state, ffi::LUA_REGISTRYINDEX, key)) }
}

/// The body of the engine's coroutines: like `pcall`, but it calls `observer` where an error is raised, and keeps a cancel.
pub(in crate::script) fn runner(lua: &Lua, observer: Function) -> mlua::Result<Function> {
    let handler = closure(lua, protect::observe, Value::Function(observer))?;
    closure(lua, protect::run, Value::Function(handler))
}

pub(in crate::script) fn replace_standard_functions(lua: &Lua) -> mlua::Result<()> {
    let globals = lua.globals();
    let coroutines: Table = globals.get("coroutine")?;
    coroutine::prepare(lua, coroutines.get("close")?)?;
    let debug: Table = globals.get("debug")?;
    let finalizable = lua.create_table()?;
    finalizable.set_metatable(Some(lua.create_table_from([("__mode", "v")])?))?;
    lua.set_named_registry_value(&FINALIZABLE.to_string_lossy(), finalizable)?;
    let replacements: [(&Table, &str, ffi::lua_CFunction); _] = [
        (&globals, "error", base::error),
        (&globals, "load", base::load),
        (&globals, "pcall", protect::pcall),
        (&globals, "setmetatable", base::set_metatable),
        (&debug, "traceback", traceback::traceback),
        (&coroutines, "close", coroutine::close),
        (&coroutines, "isyieldable", main_thread::is_yieldable),
        (&coroutines, "resume", coroutine::resume),
        (&coroutines, "running", main_thread::running),
        (&coroutines, "status", coroutine::status),
        (&coroutines, "wrap", coroutine::wrap),
        (&coroutines, "yield", main_thread::r#yield),
    ];
    for (table, name, function) in replacements {
        table.set(name, closure(lua, function, table.get(name)?)?)?;
    }
    let traceback: Value = debug.get("traceback")?;
    let guard = lua.load(protect::GUARD_HANDLER).set_name(format!("={OWN_CHUNK}xpcall"));
    let guard = guard.call((LightUserData(Mark::Cancel.address()), traceback))?;
    globals.set("xpcall", closure(lua, protect::xpcall, guard)?)
}
