//! Remembers the contents of tables, so that a failed reload can put them back in place.

use mlua::{Lua, Table, Value};

use crate::script::raw::copy_table;

/// Maps each table to a copy of its fields. It lives in Lua, since mlua can hold only so many references.
pub(in crate::script) struct Snapshot(Table);

impl Snapshot {
    pub fn new(lua: &Lua) -> mlua::Result<Self> {
        lua.create_table().map(Self)
    }

    /// Remembers one table's fields, but not what is inside them.
    pub fn add(&self, lua: &Lua, table: &Table) -> mlua::Result<()> {
        self.0.raw_set(table, copy_table(lua, table)?)
    }

    /// Remembers every table that can be reached from `root`.
    pub fn add_all(&self, lua: &Lua, root: Value) -> mlua::Result<()> {
        let pending = lua.create_sequence_from([root])?;
        while pending.raw_len() > 0 {
            let Value::Table(table) = pending.raw_pop()? else { continue };
            if self.0.raw_get::<Value>(&table)?.is_nil() {
                self.add(lua, &table)?;
                table.for_each(|key: Value, value: Value| {
                    [key, value].into_iter().filter(Value::is_table).try_for_each(|inner| pending.raw_push(inner))
                })?;
            }
        }
        Ok(())
    }

    pub fn restore(&self) -> mlua::Result<()> {
        self.0.for_each(|table: Table, fields: Table| refill(&table, &fields))
    }
}

/// Makes `table` hold exactly `fields`.
pub(in crate::script) fn refill(table: &Table, fields: &Table) -> mlua::Result<()> {
    table.clear()?;
    fields.for_each(|key: Value, value: Value| table.raw_set(key, value))
}
