//! The shell's own values as Lua values.

use mlua::{IntoLua, Lua, LuaSerdeExt, Table, Value};

use super::tables::{LARGE_INTEGERS, NULL_FIELDS, OBJECT_MARK};
use crate::data::Data;
use crate::os::bytes;
use crate::script::value::object::{Exact, Object};
use crate::script::value::styled::StyledText;
use crate::text::Style;

/// A Rust value as Lua expects it: `None` and `()` are `nil`.
pub(in crate::script) fn from_serde(lua: &Lua, value: &impl serde::Serialize) -> mlua::Result<Value> {
    let options = mlua::serde::SerializeOptions::new().serialize_none_to_null(false).serialize_unit_to_null(false);
    lua.to_value_with(value, options.set_array_metatable(false))
}

/// The bytes that a word stands for.
pub(in crate::script) fn from_word(lua: &Lua, word: &str) -> mlua::Result<Value> {
    lua.create_string(bytes::unescape(word)).map(Value::String)
}

/// A returned value as a script is to have it.
pub(in crate::script) fn for_scripts(lua: &Lua, Object(value): Object) -> mlua::Result<Value> {
    match value.as_userdata().and_then(|object| object.borrow::<Exact>().ok()) {
        Some(exact) => from_data(lua, &exact.0),
        None => Ok(value),
    }
}

/// What decoding the value's JSON would give, if JSON could hold any bytes.
#[cfg(feature = "cli")]
pub(in crate::script) fn as_if_decoded(lua: &Lua, data: &Data) -> mlua::Result<Value> {
    match data {
        Data::List(items) => {
            let list = lua.create_table_with_capacity(items.len(), 0)?;
            items.iter().try_for_each(|item| list.raw_push(as_if_decoded(lua, item)?))?;
            Ok(Value::Table(list))
        }
        Data::Record(fields) if !fields.is_empty() => {
            let record = lua.create_table_with_capacity(0, fields.len())?;
            for (key, value) in fields {
                record.raw_set(from_word(lua, key)?, as_if_decoded(lua, value)?)?;
            }
            Ok(Value::Table(record))
        }
        Data::Text(text) => text.plain().into_lua(lua),
        Data::Float(float) if !float.is_finite() => Ok(Value::NULL),
        other => from_data(lua, other),
    }
}

/// A value that reads back as the same data, but for a lone integer that is too large, which becomes its digits.
pub(in crate::script) fn from_data(lua: &Lua, data: &Data) -> mlua::Result<Value> {
    match data {
        Data::Null | Data::Opaque(_) => Ok(Value::NULL),
        Data::Boolean(boolean) => Ok(Value::Boolean(*boolean)),
        Data::Integer(integer) => Ok(Value::Integer(*integer)),
        Data::Unsigned(integer) => integer.to_string().into_lua(lua),
        Data::Float(float) => Ok(Value::Number(*float)),
        Data::Text(text) if text.runs().all(|(_, style)| style == Style::default()) => text.plain().into_lua(lua),
        Data::Text(text) => StyledText(text.clone()).into_lua(lua),
        Data::Bytes(bytes) => lua.create_string(bytes).map(Value::String),
        Data::WithColumns(nested) => from_data(lua, &nested.0),
        Data::List(items) => {
            let list = lua.create_table_with_capacity(items.len(), 0)?;
            for (item, index) in items.iter().zip(1..) {
                list.raw_push(from_data(lua, item)?)?;
                if let Data::Unsigned(_) = item {
                    mark_large(lua, &list, Value::Integer(index))?;
                }
            }
            Ok(Value::Table(list))
        }
        Data::Record(fields) => {
            let (record, mut nulls) = (lua.create_table_with_capacity(0, fields.len())?, Vec::new());
            for (key, value) in fields {
                match value {
                    Data::Null => nulls.push(key.as_str()),
                    _ => record.raw_set(from_word(lua, key)?, from_data(lua, value)?)?,
                }
            }
            if fields.is_empty() {
                record.set_metatable(Some(lua.named_registry_value(OBJECT_MARK)?))?;
            } else if !nulls.is_empty() {
                record.set_metatable(Some(lua.create_table_from([(NULL_FIELDS, nulls)])?))?;
            }
            for (key, _) in fields.iter().filter(|(_, value)| matches!(value, Data::Unsigned(_))) {
                mark_large(lua, &record, from_word(lua, key)?)?;
            }
            Ok(Value::Table(record))
        }
    }
}

/// The table must have no metatable but its own.
fn mark_large(lua: &Lua, table: &Table, key: Value) -> mlua::Result<()> {
    let meta = table.metatable().map_or_else(|| lua.create_table(), Ok)?;
    let keys = meta.raw_get::<Option<Table>>(LARGE_INTEGERS)?.map_or_else(|| lua.create_table(), Ok)?;
    keys.raw_set(key, true)?;
    meta.raw_set(LARGE_INTEGERS, keys)?;
    table.set_metatable(Some(meta))
}
