//! Between Lua values and the shell's own: returned data, JSON, text and bound arguments.

mod from_json;

use std::rc::Rc;

use mlua::{IntoLua, Lua, LuaSerdeExt, Table, Value};

pub(in crate::script) use from_json::decode_json;

use super::failure::{Fault, describe};
use crate::data::{Data, MAX_DEPTH, MAX_HELD};
use crate::script::api::StyledText;
use crate::script::context::{Context, Output};
use crate::script::raw;
use crate::script::vm::Runtime;
use crate::text::{Style, Text};

/// The key, in Lua's registry, of the metatable that `json.object` marks tables with.
pub(in crate::script) const OBJECT_MARK: &str = "moonshell.object";

/// The key, in a record's metatable, of the fields that a host gave as null. To Lua they are absent.
const NULL_FIELDS: &str = "__nulls";

/// The key, in Lua's registry, of the standard `tostring`.
pub(in crate::script) const TOSTRING: &str = "moonshell.tostring";

/// What a Rust command returned, on its way past Lua. No script sees one.
pub(in crate::script) struct Exact(pub Data);

/// A value that a handler returned.
#[derive(Clone)]
pub(crate) struct Object(pub(in crate::script) Value);

impl Runtime {
    /// With `for_people`, a table that has `__tostring` is that text.
    pub fn to_data(self: &Rc<Self>, context: &Context, object: &Object, for_people: bool) -> Result<Data, Fault> {
        let convert = || DataReader { lua: &self.lua, for_people, budget: MAX_HELD }.read(&object.0, 0);
        match object.0 {
            Value::Table(_) | Value::UserData(_) => self.guarded(context, convert),
            _ => Ok(convert()?),
        }
    }

    /// Emits each item of a list, or the one value.
    pub async fn emit_all(self: &Rc<Self>, context: &Context, object: Object) -> Result<(), Fault> {
        let stays_in_lua = context.quiet || matches!(context.output, Output::Pipe(_));
        let value = for_scripts(&self.lua, object)?;
        let is_shown_as_text = |table: &Table| !stays_in_lua && !context.json && has_tostring(table);
        let list = value
            .as_table()
            .filter(|table| !is_shown_as_text(table))
            .and_then(|table| Some((table, list_length(&self.lua, table)?)));
        for index in 1..=list.map_or(1, |(_, length)| length) {
            let item = list.map_or(Ok(value.clone()), |(list, _)| list.raw_get(index))?;
            if stays_in_lua {
                self.emit(context, &item)?;
            } else {
                self.show_item(context, self.to_data(context, &Object(item), !context.json)?)?;
            }
            if let Some(room) = context.backed_up().filter(|_| !context.quiet) {
                context.cancel.guard(room).await?;
            }
        }
        Ok(())
    }

    /// Any value as a message: a record's `message` field if it has one.
    pub(in crate::script) fn describe_value(self: &Rc<Self>, context: &Context, value: &Value) -> String {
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
pub(in crate::script) fn data(lua: &Lua, value: &Value, for_people: bool) -> mlua::Result<Data> {
    DataReader { lua, for_people, budget: MAX_HELD }.read(value, 0)
}

/// The length of a table whose keys are exactly 1 to n. An empty table is a list unless it is marked as an object.
pub(in crate::script) fn list_length(lua: &Lua, table: &Table) -> Option<usize> {
    let is_mark = |meta: Table| {
        lua.named_registry_value::<Table>(OBJECT_MARK).is_ok_and(|mark| mark == meta)
            || meta.raw_get::<Value>(NULL_FIELDS).is_ok_and(|nulls| nulls.is_table())
    };
    raw::sequence_length(lua, table).filter(|_| !table.metatable().is_some_and(is_mark))
}

fn has_tostring(table: &Table) -> bool {
    table.metatable().is_some_and(|meta| meta.raw_get::<Value>("__tostring").is_ok_and(|method| !method.is_nil()))
}

struct DataReader<'a> {
    lua: &'a Lua,
    for_people: bool,
    /// Bytes left. A table that appears in many places counts each time, so depth alone is no bound.
    budget: usize,
}

impl DataReader<'_> {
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
            Value::String(string) => Data::from_bytes(string.as_bytes().to_vec()),
            Value::Table(table) if !(self.for_people && has_tostring(table)) => self.table(table, depth + 1)?,
            Value::UserData(object) if object.is::<Exact>() => object.borrow::<Exact>()?.0.clone(),
            Value::UserData(object) if object.is::<StyledText>() => Data::Text(text(self.lua, value)?),
            Value::Table(_) | Value::UserData(_) | Value::Error(_) => Data::from_bytes(self::bytes(self.lua, value)?),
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
        if let Some(nulls) = table.metatable().and_then(|meta| meta.raw_get::<Vec<String>>(NULL_FIELDS).ok()) {
            fields.extend(nulls.into_iter().map(|key| (key, Data::Null)));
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

/// What `tostring` gives, byte for byte.
pub(in crate::script) fn bytes(lua: &Lua, value: &Value) -> mlua::Result<Vec<u8>> {
    match value {
        Value::String(string) => Ok(string.as_bytes().to_vec()),
        Value::Table(_) | Value::UserData(_) => {
            let string: mlua::LuaString = lua.named_registry_value::<mlua::Function>(TOSTRING)?.call(value)?;
            Ok(string.as_bytes().to_vec())
        }
        other => Ok(text(lua, other)?.plain().into()),
    }
}

/// What `tostring` gives, but a styled text keeps its styles.
pub(in crate::script) fn text(lua: &Lua, value: &Value) -> mlua::Result<Text> {
    Ok(match value {
        Value::String(value) => string(value).into(),
        Value::Number(_) => {
            lua.coerce_string(value.clone())?.map(|string| string.to_string_lossy()).unwrap_or_default().into()
        }
        Value::Error(error) => describe(error).into(),
        _ if value.is_null() => "null".into(),
        _ => match StyledText::of(value) {
            Some(text) => text,
            None if value.is_table() || value.is_userdata() => {
                String::from_utf8_lossy(&bytes(lua, value)?).into_owned().into()
            }
            None => value.to_string()?.into(),
        },
    })
}

/// A Rust value as Lua expects it: `None` and `()` are `nil`.
pub(in crate::script) fn from_serde(lua: &Lua, value: &impl serde::Serialize) -> mlua::Result<Value> {
    let options = mlua::serde::SerializeOptions::new().serialize_none_to_null(false).serialize_unit_to_null(false);
    lua.to_value_with(value, options.set_array_metatable(false))
}

/// A returned value as a script is to have it.
pub(in crate::script) fn for_scripts(lua: &Lua, Object(value): Object) -> mlua::Result<Value> {
    match value.as_userdata().and_then(|object| object.borrow::<Exact>().ok()) {
        Some(exact) => from_data(lua, &exact.0),
        None => Ok(value),
    }
}

/// What decoding the value's JSON would give.
#[cfg(feature = "cli")]
pub(in crate::script) fn as_if_decoded(lua: &Lua, data: &Data) -> mlua::Result<Value> {
    decode_json(lua, data.to_json().to_string().as_bytes()).or_else(|_| from_data(lua, data))
}

/// A value that reads back as the same data, but for an integer that is too large, which becomes its digits.
fn from_data(lua: &Lua, data: &Data) -> mlua::Result<Value> {
    match data {
        Data::Null | Data::Opaque(_) => Ok(Value::NULL),
        Data::Boolean(boolean) => Ok(Value::Boolean(*boolean)),
        Data::Integer(integer) => Ok(Value::Integer(*integer)),
        Data::Unsigned(integer) => integer.to_string().into_lua(lua),
        Data::Float(float) => Ok(Value::Number(*float)),
        Data::Text(text) if text.runs().all(|(_, style)| style == Style::default()) => text.plain().into_lua(lua),
        Data::Text(text) => StyledText(text.clone()).into_lua(lua),
        Data::Bytes(bytes) => lua.create_string(bytes).map(Value::String),
        Data::List(items) => {
            let list = lua.create_table_with_capacity(items.len(), 0)?;
            items.iter().try_for_each(|item| list.raw_push(from_data(lua, item)?))?;
            Ok(Value::Table(list))
        }
        Data::Record(fields) => {
            let (record, mut nulls) = (lua.create_table_with_capacity(0, fields.len())?, Vec::new());
            for (key, value) in fields {
                match value {
                    Data::Null => nulls.push(key.as_str()),
                    _ => record.raw_set(key.as_str(), from_data(lua, value)?)?,
                }
            }
            if fields.is_empty() {
                record.set_metatable(Some(lua.named_registry_value(OBJECT_MARK)?))?;
            } else if !nulls.is_empty() {
                record.set_metatable(Some(lua.create_table_from([(NULL_FIELDS, nulls)])?))?;
            }
            Ok(Value::Table(record))
        }
    }
}
