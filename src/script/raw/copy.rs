//! Copies a table without making a Rust value of each key and field.

use std::ffi::c_int;

use mlua::{Lua, Table, ffi};

/// The copy has the same fields, and no metatable.
pub(in crate::script) fn copy_table(lua: &Lua, table: &Table) -> mlua::Result<Table> {
    // SAFETY: `exec_raw` puts the table at index 1, in protected mode, and gives a C function's free slots. The table
    // that is traversed does not change.
    unsafe {
        lua.exec_raw(table, |state| {
            let mut fields: c_int = 0;
            ffi::lua_pushnil(state);
            while ffi::lua_next(state, 1) != 0 {
                fields = fields.saturating_add(1);
                ffi::lua_pop(state, 1);
            }
            // A list with holes may be far longer than it has fields.
            let listed = c_int::try_from(ffi::lua_rawlen(state, 1)).unwrap_or(fields).min(fields);
            ffi::lua_createtable(state, listed, fields - listed);
            ffi::lua_pushnil(state);
            while ffi::lua_next(state, 1) != 0 {
                ffi::lua_pushvalue(state, -2);
                ffi::lua_insert(state, -2);
                ffi::lua_rawset(state, 2);
            }
            ffi::lua_remove(state, 1);
        })
    }
}
