//! Checks that a Lua value has the expected shape. An error completes a sentence that begins with the key.

use std::borrow::Cow;

use mlua::{Function, Lua, Table, Value};

use super::convert;
use super::styled::StyledText;
use crate::command::{Deprecation, Suggestion, did_you_mean, nearest, typed_name};
use crate::os::bytes;
use crate::script::raw::Field;
use crate::text::Text;

pub(in crate::script) type Shape<T> = Result<T, String>;

pub(in crate::script) fn expected(what: &str, value: &Value) -> String {
    let found = if value.is_integer() { "number" } else { value.type_name() };
    format!("must be {what}, not {}{found}", if value.is_nil() { "" } else { "a " })
}

/// A complaint for each key of `table` that is not among `keys`.
pub(in crate::script) fn unknown_keys(table: &Table, keys: &[&str]) -> Vec<String> {
    let is_known = |key: &Value| key.as_string().is_some_and(|key| keys.iter().any(|known| key == known));
    let unknown = table.pairs::<Value, Value>().flatten().filter(|(key, _)| !is_known(key));
    unknown.map(|(key, _)| unknown_key(&key, keys)).collect()
}

fn unknown_key(key: &Value, keys: &[&str]) -> String {
    let Some(key) = key.as_string().map(|key| key.to_string_lossy()) else {
        return "a value has no key; write key = value".to_owned();
    };
    match nearest(&key, keys.iter().copied()) {
        Some(near) => format!("unknown key '{key}'; did you mean '{near}'?"),
        None => format!("unknown key '{key}' (valid keys: {})", keys.join(", ")),
    }
}

/// A value that ought to be a string.
pub(in crate::script) trait ExpectedString {
    fn read(&self) -> Shape<Cow<'_, str>>;
}

impl ExpectedString for Value {
    fn read(&self) -> Shape<Cow<'_, str>> {
        self.as_string().map(|string| convert::string(string).into()).ok_or_else(|| expected("a string", self))
    }
}

impl ExpectedString for Field<'_> {
    fn read(&self) -> Shape<Cow<'_, str>> {
        self.as_text().map_or_else(|| Value::read(self), |text| Ok(text.into()))
    }
}

pub(in crate::script) fn string(value: &impl ExpectedString) -> Shape<String> {
    value.read().map(Cow::into_owned)
}

/// A string or a styled text.
pub(in crate::script) fn text(value: &Value) -> Shape<Text> {
    StyledText::of(value).map_or_else(|| string(value).map(Text::from), Ok)
}

pub(in crate::script) fn boolean(value: &Value) -> Shape<bool> {
    value.as_boolean().ok_or_else(|| expected("true or false", value))
}

pub(in crate::script) fn count(value: &Value) -> Shape<usize> {
    let whole = value.as_f64().filter(|float| float.fract() == 0.0 && *float >= 0.0).map(|float| float as usize);
    let is_number = value.is_integer() || value.is_number();
    (value.as_usize().or(whole))
        .ok_or_else(|| if is_number { "must be a whole number from 0".into() } else { expected("a number", value) })
}

pub(in crate::script) fn function(value: &Value) -> Shape<&Function> {
    value.as_function().ok_or_else(|| expected("a function", value))
}

pub(in crate::script) fn table(value: &Value) -> Shape<&Table> {
    value.as_table().ok_or_else(|| expected("a table", value))
}

pub(in crate::script) fn one_of<'a>(value: &impl ExpectedString, names: &[&'a str]) -> Shape<&'a str> {
    variant(value, names, |name| name)
}

/// The one among `all` that `value` names.
pub(in crate::script) fn variant<'a, T: Copy>(
    value: &impl ExpectedString,
    all: &[T],
    name: fn(T) -> &'a str,
) -> Shape<T> {
    let given = value.read()?;
    all.iter().copied().find(|variant| name(*variant) == given).ok_or_else(|| {
        let names: Vec<_> = all.iter().copied().map(name).collect();
        format!("is '{given}', which is not one of {}{}", names.join(", "), did_you_mean(&given, names.iter().copied()))
    })
}

/// A string with something in it.
pub(in crate::script) fn filled(value: &Value) -> Shape<String> {
    Some(string(value)?).filter(|text| !text.is_empty()).ok_or_else(|| "must not be empty".into())
}

/// One option's name or a list of them, with or without their dashes.
pub(in crate::script) fn option_names(lua: &Lua, value: &Value) -> Shape<Vec<String>> {
    let name = |value: &Value| Ok(string(value)?.trim_start_matches('-').replace(' ', "-"));
    if value.is_table() { list(lua, value, |item| name(&item)) } else { Ok(vec![name(value)?]) }
}

pub(in crate::script) fn deprecation(value: &Value) -> Shape<Option<Deprecation>> {
    match value {
        Value::Boolean(is_deprecated) => Ok(is_deprecated.then(Deprecation::default)),
        Value::String(advice) => Ok(Some(Deprecation { advice: convert::string(advice) })),
        _ => Err(expected("true or a string of advice", value)),
    }
}

/// Reads each item of a list.
pub(in crate::script) fn list<T>(lua: &Lua, value: &Value, mut item: impl FnMut(Value) -> Shape<T>) -> Shape<Vec<T>> {
    let table = value.as_table().ok_or_else(|| expected("a list in braces", value))?;
    let length = convert::list_length(lua, table).ok_or("must be a list, with no named keys and no nil in it")?;
    let read = |at| item(table.raw_get(at).unwrap_or_default()).map_err(|why| format!("item {at} {why}"));
    (1..=length).map(read).collect()
}

pub(in crate::script) fn strings(lua: &Lua, value: &Value) -> Shape<Vec<String>> {
    list(lua, value, |item| string(&item))
}

/// Unlike other strings of a declaration, it may be any bytes.
pub(in crate::script) fn file_name(value: &Value) -> Shape<String> {
    value.as_string().map_or_else(|| string(value), |name| Ok(bytes::escape(&name.as_bytes()).into_owned()))
}

/// A string, or a number as it would be typed.
pub(in crate::script) fn word(lua: &Lua, value: &Value) -> Shape<String> {
    let word = lua.coerce_string(value.clone()).ok().flatten();
    word.map(|word| bytes::escape(&word.as_bytes()).into_owned()).ok_or_else(|| expected("a string", value))
}

/// The name of a command or a module, as it is typed.
pub(in crate::script) fn name(value: &impl ExpectedString) -> Shape<String> {
    match typed_name(&value.read()?) {
        name if name.is_empty() => Err("must not be empty".into()),
        name if name.starts_with('-') => Err("must not start with a dash, which would make it an option".into()),
        name if name.contains(char::is_control) => Err("must not hold control characters".into()),
        name => Ok(name),
    }
}

/// The items of a `complete` list: strings, or `{ value =, description = }`.
pub(in crate::script) fn suggestions(lua: &Lua, value: &Value) -> Shape<Vec<Suggestion>> {
    list(lua, value, |item| {
        let Value::Table(item) = item else { return Ok(Suggestion::new(word(lua, &item)?, "")) };
        let field = |key| item.raw_get::<Value>(key).unwrap_or_default();
        let description = Some(field("description")).filter(|description| !description.is_nil());
        let description = description.map(|description| word(lua, &description)).transpose();
        Ok(Suggestion::new(
            word(lua, &field("value")).map_err(|why| format!("has a 'value' that {why}"))?,
            &description.map_err(|why| format!("has a 'description' that {why}"))?.unwrap_or_default(),
        ))
    })
}
