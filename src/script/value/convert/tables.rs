//! Telling lists from records, which to Lua are both tables.

use mlua::{Lua, Table, Value};

use crate::script::raw;

/// The key, in Lua's registry, of the metatable that `json.object` marks tables with.
pub(in crate::script) const OBJECT_MARK: &str = "moonshell.object";

/// The key, in a record's metatable, of the fields that a host gave as null. To Lua they are absent.
pub(super) const NULL_FIELDS: &str = "__nulls";

/// The key, in a metatable, of the set of keys whose values a host gave as integers. To Lua they are digits.
pub(super) const LARGE_INTEGERS: &str = "__large";

/// The length of a table whose keys are exactly 1 to n. An empty table is a list unless it is marked as an object.
pub(in crate::script) fn list_length(lua: &Lua, table: &Table) -> Option<usize> {
    let is_mark = |meta: Table| {
        lua.named_registry_value::<Table>(OBJECT_MARK).is_ok_and(|mark| mark == meta)
            || meta.raw_get::<Value>(NULL_FIELDS).is_ok_and(|nulls| nulls.is_table())
    };
    raw::sequence_length(lua, table).filter(|_| !table.metatable().is_some_and(is_mark))
}

pub(in crate::script) fn has_tostring(table: &Table) -> bool {
    table.metatable().is_some_and(|meta| meta.raw_get::<Value>("__tostring").is_ok_and(|method| !method.is_nil()))
}
