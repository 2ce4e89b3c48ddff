//! `shell.toml`.

use mlua::{IntoLua, Lua, Value};
use serde::Deserialize;
use toml::de::{DeTable, DeValue, Deserializer};

use super::tables::Tables;
use crate::data::Data;
use crate::os::bytes;
use crate::script::value::convert::{self, OBJECT_MARK};
use crate::script::vm::{ApiCall, Raise};
use crate::text;

/// Parsing takes up to ninety times a document's size in memory.
const LARGEST: usize = 16 << 20;

/// The parser's own limit on brackets, and on the parts of a key. It does not add up the two.
const DEEPEST: usize = 80;
const TOO_DEEP: &str = "it nests deeper than the limit of 80 levels";

fn decode(call: &ApiCall) -> Result<Value, Raise> {
    let given = call.arg(1).as_string().ok_or_else(|| call.bad(1, "string"))?.as_bytes();
    if given.len() > LARGEST {
        return Err("the TOML is larger than the limit of 16 MiB".to_owned().into());
    }
    let bytes = text::to_utf8(&given);
    let text =
        str::from_utf8(&bytes).map_err(|error| invalid(&bytes, error.valid_up_to(), "it is not UTF-8 or UTF-16"))?;
    // The parser would keep CRLF in a string of several lines, whose value would then depend on who saved the file.
    let text = text.replace("\r\n", "\n");
    let explain = |error: toml::de::Error| {
        let why = if error.message().starts_with("cannot recurse") { TOO_DEEP } else { error.message() };
        match error.span() {
            Some(span) => invalid(text.as_bytes(), span.start, why),
            None => format!("invalid TOML: {why}"),
        }
    };
    let document = DeTable::parse(&text).map_err(explain)?;
    if let Some(deep) = document.get_ref().values().find(|value| nests_deeper(value.get_ref(), DEEPEST)) {
        return Err(invalid(text.as_bytes(), deep.span().start, TOO_DEEP).into());
    }
    let table = toml::Table::deserialize(Deserializer::from(document)).map_err(explain)?;
    Ok(to_lua(call.lua(), toml::Value::Table(table))?)
}

fn nests_deeper(value: &DeValue, levels: usize) -> bool {
    let is_too_deep = |inner: &toml::Spanned<DeValue>| nests_deeper(inner.get_ref(), levels - 1);
    match value {
        DeValue::Array(items) => levels == 0 || items.iter().any(is_too_deep),
        DeValue::Table(fields) => levels == 0 || fields.values().any(is_too_deep),
        _ => false,
    }
}

fn invalid(document: &[u8], at: usize, why: &str) -> String {
    let line = 1 + document.iter().take(at).filter(|byte| **byte == b'\n').count();
    format!("invalid TOML at line {line}: {why}")
}

fn to_lua(lua: &Lua, value: toml::Value) -> mlua::Result<Value> {
    match value {
        toml::Value::String(text) => text.into_lua(lua),
        toml::Value::Integer(integer) => Ok(Value::Integer(integer)),
        toml::Value::Float(float) => Ok(Value::Number(float)),
        toml::Value::Boolean(boolean) => Ok(Value::Boolean(boolean)),
        toml::Value::Datetime(time) => time.to_string().into_lua(lua),
        toml::Value::Array(items) => {
            let list = lua.create_table_with_capacity(items.len(), 0)?;
            items.into_iter().try_for_each(|item| list.raw_push(to_lua(lua, item)?))?;
            Ok(Value::Table(list))
        }
        toml::Value::Table(fields) => {
            let record = lua.create_table_with_capacity(0, fields.len())?;
            if fields.is_empty() {
                record.set_metatable(Some(lua.named_registry_value(OBJECT_MARK)?))?;
            }
            fields.into_iter().try_for_each(|(key, value)| record.raw_set(key, to_lua(lua, value)?))?;
            Ok(Value::Table(record))
        }
    }
}

fn encode(call: &ApiCall) -> Result<String, Raise> {
    let data = convert::data(call.lua(), call.arg(1), false)?;
    let fields = data.fields().ok_or_else(|| call.bad(1, "table with names as its keys"))?;
    Ok(toml::to_string(&table(fields, "")?).map_err(|error| error.to_string())?)
}

/// `prefix` leads to the table, for messages.
fn table(fields: &[(String, Data)], prefix: &str) -> Result<toml::Table, String> {
    let field = |(key, value): &(String, Data)| {
        let place = format!("{prefix}{key}");
        let key = String::from_utf8(bytes::unescape(key).into_owned());
        Ok((key.map_err(|_| cannot_hold("a key that is not UTF-8", &place))?, from_data(value, &place)?))
    };
    fields.iter().map(field).collect()
}

fn from_data(data: &Data, place: &str) -> Result<toml::Value, String> {
    Ok(match data {
        Data::Boolean(boolean) => toml::Value::Boolean(*boolean),
        Data::Integer(integer) => toml::Value::Integer(*integer),
        Data::Float(float) => toml::Value::Float(*float),
        Data::Text(text) => toml::Value::String(text.plain().to_owned()),
        Data::List(items) => {
            let items = items.iter().zip(1..).map(|(item, index)| from_data(item, &format!("{place}[{index}]")));
            toml::Value::Array(items.collect::<Result<_, _>>()?)
        }
        Data::Record(fields) => toml::Value::Table(table(fields, &format!("{place}."))?),
        Data::WithColumns(nested) => from_data(&nested.0, place)?,
        Data::Null => return Err(cannot_hold("null", place)),
        Data::Unsigned(integer) => return Err(cannot_hold(&format!("the number {integer}"), place)),
        Data::Bytes(_) => return Err(cannot_hold("a string that is not UTF-8", place)),
        Data::Opaque(what) => return Err(cannot_hold(&format!("a {what}"), place)),
    })
}

fn cannot_hold(what: &str, place: &str) -> String {
    format!("TOML cannot hold {what}, at {}", bytes::lossy(place))
}

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let library = shell.section("toml")?;
    library.function("decode", decode)?;
    library.function("encode", encode)?;
    Ok(())
}
