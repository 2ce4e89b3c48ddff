//! Between Lua values and the shell's own: returned data, JSON, text and bound arguments.

use std::rc::Rc;

use mlua::{IntoLua, Lua, LuaSerdeExt, Table, Value};

use super::api::StyledText;
use super::{Context, Fault, Output, Runtime, raw};
use crate::data::{Data, MAX_DEPTH, MAX_HELD};
use crate::text::Text;

/// The key, in Lua's registry, of the metatable that `json.object` marks tables with.
pub(super) const OBJECT_MARK: &str = "moonshell.object";

/// A value that a handler returned.
#[derive(Clone)]
pub(crate) struct Object(pub(super) Value);

impl Runtime {
    /// With `for_people`, a table that has `__tostring` is that text.
    pub fn to_data(self: &Rc<Self>, context: &Context, object: &Object, for_people: bool) -> Result<Data, Fault> {
        let convert = || Reader { lua: &self.lua, for_people, budget: MAX_HELD }.read(&object.0, 0);
        match object.0 {
            Value::Table(_) | Value::UserData(_) => self.guarded(context, convert),
            _ => Ok(convert()?),
        }
    }

    /// Streams each item of a list, or the one value, into the context's pipe.
    pub async fn stream(&self, context: &Context, object: Object) -> Result<(), Fault> {
        let Output::Pipe(pipe) = &context.output else { return Ok(()) };
        match object.0.as_table().and_then(|table| Some((table, list_length(&self.lua, table)?))) {
            None => pipe.push(object.0),
            Some((list, length)) => {
                for index in 1..=length {
                    pipe.push(list.raw_get(index)?);
                    if pipe.is_full() {
                        context.cancel.guard(pipe.room()).await?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Any value as a message: a record's `message` field if it has one.
    pub(super) fn describe_value(self: &Rc<Self>, context: &Context, value: &Value) -> String {
        let field =
            value.as_table().filter(|table| !has_tostring(table)).and_then(|table| table.raw_get("message").ok());
        let value = field.filter(Value::is_string).unwrap_or_else(|| value.clone());
        match self.to_data(context, &Object(value.clone()), true) {
            Ok(Data::Text(text)) => text.plain().to_owned(),
            Ok(data) => data.inline().plain().to_owned(),
            Err(_) => format!("a {} value", value.type_name()),
        }
    }
}

/// For code that Lua called, and that can therefore be cancelled already.
pub(super) fn data(lua: &Lua, value: &Value, for_people: bool) -> mlua::Result<Data> {
    Reader { lua, for_people, budget: MAX_HELD }.read(value, 0)
}

/// The length of a table whose keys are exactly 1 to n. An empty table is a list unless it is marked as an object.
pub(super) fn list_length(lua: &Lua, table: &Table) -> Option<usize> {
    let is_mark = |meta: Table| lua.named_registry_value::<Table>(OBJECT_MARK).is_ok_and(|mark| mark == meta);
    raw::sequence_length(lua, table).filter(|_| !table.metatable().is_some_and(is_mark))
}

fn has_tostring(table: &Table) -> bool {
    table.metatable().is_some_and(|meta| meta.raw_get::<Value>("__tostring").is_ok_and(|method| !method.is_nil()))
}

struct Reader<'a> {
    lua: &'a Lua,
    for_people: bool,
    /// Bytes left. A table that appears in many places counts each time, so depth alone is no bound.
    budget: usize,
}

impl Reader<'_> {
    fn read(&mut self, value: &Value, depth: usize) -> mlua::Result<Data> {
        let bytes = size_of::<Data>() + value.as_string().map_or(0, |string| string.as_bytes().len());
        self.budget = (self.budget.checked_sub(bytes))
            .ok_or_else(|| mlua::Error::runtime("the value is larger than the limit of 256 MiB"))?;
        Ok(match value {
            Value::Nil => Data::Null,
            Value::LightUserData(_) if value.is_null() => Data::Null,
            Value::Boolean(boolean) => Data::Boolean(*boolean),
            Value::Integer(integer) => Data::Integer(*integer),
            Value::Number(float) => Data::Float(*float),
            Value::String(string) => match String::from_utf8(string.as_bytes().to_vec()) {
                Ok(text) => Data::Text(text.into()),
                Err(error) => Data::Bytes(error.into_bytes()),
            },
            Value::Table(table) if !(self.for_people && has_tostring(table)) => self.table(table, depth + 1)?,
            Value::Table(_) | Value::UserData(_) | Value::Error(_) => Data::Text(text(self.lua, value)?),
            other => Data::Opaque(other.type_name().to_owned()),
        })
    }

    fn table(&mut self, table: &Table, depth: usize) -> mlua::Result<Data> {
        if depth > MAX_DEPTH {
            let why = format!("the value nests deeper than the limit of {MAX_DEPTH} levels; does a table hold itself?");
            return Err(mlua::Error::runtime(why));
        }
        if let Some(length) = list_length(self.lua, table) {
            return (1..=length)
                .map(|index| self.read(&table.raw_get(index)?, depth))
                .collect::<Result<_, _>>()
                .map(Data::List);
        }
        let mut fields = Vec::new();
        for pair in table.pairs::<Value, Value>() {
            let (key, value) = pair?;
            fields.push((text(self.lua, &key)?.plain().to_owned(), self.read(&value, depth)?));
        }
        fields.sort_by(|(a, _), (b, _)| a.cmp(b));
        fields.dedup_by(|(a, _), (b, _)| a == b);
        Ok(Data::Record(fields))
    }
}

/// mlua's own lossy conversion is several times slower on valid text.
pub(super) fn string(string: &mlua::LuaString) -> String {
    String::from_utf8(string.as_bytes().to_vec()).unwrap_or_else(|_| string.to_string_lossy())
}

/// What `tostring` gives, but a styled text keeps its styles.
pub(super) fn text(lua: &Lua, value: &Value) -> mlua::Result<Text> {
    Ok(match value {
        Value::String(value) => string(value).into(),
        Value::Number(_) => {
            lua.coerce_string(value.clone())?.map(|string| string.to_string_lossy()).unwrap_or_default().into()
        }
        Value::Error(error) => super::failure::describe(error).into(),
        _ if value.is_null() => "null".into(),
        _ => match StyledText::of(value) {
            Some(text) => text,
            None => value.to_string()?.into(),
        },
    })
}

/// A Rust value as Lua expects it: `None` and `()` are `nil`.
pub(super) fn from_serde(lua: &Lua, value: &impl serde::Serialize) -> mlua::Result<Value> {
    let options = mlua::serde::SerializeOptions::new().serialize_none_to_null(false).serialize_unit_to_null(false);
    lua.to_value_with(value, options.set_array_metatable(false))
}

/// JSON that encodes back to the same: nulls are `json.null`, and empty objects are marked.
pub(super) fn from_json(lua: &Lua, json: &serde_json::Value) -> mlua::Result<Value> {
    use serde_json::Value as Json;
    match json {
        Json::Null => Ok(Value::NULL),
        Json::Bool(boolean) => Ok(Value::Boolean(*boolean)),
        Json::Number(number) => {
            Ok(number.as_i64().map_or(Value::Number(number.as_f64().unwrap_or_default()), Value::Integer))
        }
        Json::String(string) => string.as_str().into_lua(lua),
        Json::Array(items) => {
            let list = lua.create_table_with_capacity(items.len(), 0)?;
            items.iter().try_for_each(|item| list.raw_push(from_json(lua, item)?))?;
            Ok(Value::Table(list))
        }
        Json::Object(fields) => {
            let record = lua.create_table_with_capacity(0, fields.len())?;
            fields.iter().try_for_each(|(key, value)| record.raw_set(key.as_str(), from_json(lua, value)?))?;
            if fields.is_empty() {
                record.set_metatable(Some(lua.named_registry_value(OBJECT_MARK)?))?;
            }
            Ok(Value::Table(record))
        }
    }
}
