//! Reads the options of a request. No message repeats a value, since it may be a credential.

use std::path::PathBuf;
use std::time::Duration;

use mlua::{Lua, Table, Value};

use crate::command::Type;
use crate::http::Request;
use crate::os::bytes;
use crate::script::value::{Shape, StyledText, convert, shapes};
use crate::script::vm::{ApiCall, Raise};

const KEYS: [&str; 11] =
    ["query", "headers", "bearer", "basic", "json", "form", "body", "timeout", "check", "output", "ca"];

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

pub(super) struct Options<'a> {
    call: &'a ApiCall,
    table: Option<Table>,
}

impl<'a> Options<'a> {
    pub fn at(call: &'a ApiCall, position: usize) -> Result<Self, Raise> {
        call.options(position, &KEYS)?;
        let options = Self { call, table: call.optional(position, ApiCall::table)? };
        for rivals in [&["json", "form", "body"][..], &["bearer", "basic"]] {
            let given: Vec<_> = rivals.iter().filter(|key| options.value(key).is_some()).collect();
            if let [first, second, ..] = given[..] {
                return Err(format!("{}: give either '{first}' or '{second}', not both", call.name).into());
            }
        }
        Ok(options)
    }

    fn value(&self, key: &str) -> Option<Value> {
        self.table.as_ref()?.raw_get::<Value>(key).ok().filter(|value| !value.is_nil())
    }

    fn read<T>(&self, key: &str, shape: impl FnOnce(&Value) -> Shape<T>) -> Result<Option<T>, Raise> {
        let read = self.value(key).as_ref().map(shape).transpose();
        read.map_err(|why| format!("{}: '{key}' {why}", self.call.name).into())
    }

    pub fn check(&self) -> Result<bool, Raise> {
        Ok(self.read("check", shapes::boolean)?.unwrap_or(false))
    }

    pub fn timeout(&self) -> Result<Duration, Raise> {
        Ok(self.read("timeout", |value| duration(self.call.lua(), value))?.unwrap_or(DEFAULT_TIMEOUT))
    }

    pub fn apply_to(&self, request: &mut Request) -> Result<(), Raise> {
        let lua = self.call.lua();
        let refused = |why: String| Raise::Error(format!("{}: {why}", self.call.name));
        request.add_query(&self.read("query", |value| fields(lua, value))?.unwrap_or_default());
        request.body = self.read("body", |value| string(lua, value))?;
        if let Some(json) = self.value("json") {
            request.set_json(convert::data(lua, &json, false)?.to_json_line()?).map_err(refused)?;
        }
        if let Some(form) = self.read("form", |value| fields(lua, value))? {
            request.set_form(&form).map_err(refused)?;
        }
        for (name, values) in self.read("headers", |value| named_values(lua, value))?.unwrap_or_default() {
            request.set_header(&name, &values).map_err(refused)?;
        }
        if let Some(token) = self.read("bearer", |value| string(lua, value))? {
            request.set_bearer(&token).map_err(refused)?;
        }
        if let Some((user, password)) = self.read("basic", |value| user_and_password(lua, value))? {
            request.set_basic(&user, &password).map_err(refused)?;
        }
        request.output = self.read("output", path)?;
        request.roots = self.read("ca", path)?;
        Ok(())
    }
}

fn path(value: &Value) -> Shape<PathBuf> {
    Ok(bytes::path(&shapes::file_name(value)?))
}

fn duration(lua: &Lua, value: &Value) -> Shape<Duration> {
    let seconds = lua.coerce_number(value.clone()).ok().flatten().filter(|seconds| !seconds.is_nan());
    match (seconds, value) {
        (Some(seconds), _) => Ok(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)),
        (None, Value::String(text)) => Ok(Type::duration(&text.to_string_lossy())?),
        _ => Err(shapes::expected("seconds or a text such as '250ms'", value)),
    }
}

/// The bytes of a string, a number or a styled text.
pub(super) fn string(lua: &Lua, value: &Value) -> Shape<Vec<u8>> {
    match (lua.coerce_string(value.clone()), StyledText::of(value)) {
        (Ok(Some(string)), _) => Ok(string.as_bytes().to_vec()),
        (_, Some(text)) => Ok(text.plain().into()),
        _ => Err(shapes::expected("a string", value)),
    }
}

fn scalar(lua: &Lua, value: &Value) -> Shape<Vec<u8>> {
    value.as_boolean().map_or_else(|| string(lua, value), |flag| Ok(flag.to_string().into()))
}

/// A name, and one value or a list of them.
type Named = (Vec<u8>, Vec<Vec<u8>>);

/// Sorted by name, so that a request is the same on each run.
pub(super) fn named_values(lua: &Lua, value: &Value) -> Shape<Vec<Named>> {
    let mut named = Vec::new();
    for (name, value) in shapes::table(value)?.pairs::<Value, Value>().flatten() {
        let name = name.as_string().ok_or("has a value with no name; write name = value")?.as_bytes().to_vec();
        let values = match value {
            Value::Table(_) => shapes::list(lua, &value, |item| scalar(lua, &item)),
            _ => scalar(lua, &value).map(|value| vec![value]),
        };
        let values = values.map_err(|why| format!("has a '{}' that {why}", name.escape_ascii()))?;
        named.push((name, values));
    }
    named.sort();
    Ok(named)
}

fn fields(lua: &Lua, value: &Value) -> Shape<Vec<(Vec<u8>, Vec<u8>)>> {
    let repeat_name = |(name, values): Named| values.into_iter().map(move |value| (name.clone(), value));
    Ok(named_values(lua, value)?.into_iter().flat_map(repeat_name).collect())
}

/// `{ "ann", "secret" }` or `{ user = "ann", password = "secret" }`.
fn user_and_password(lua: &Lua, value: &Value) -> Shape<(Vec<u8>, Vec<u8>)> {
    let table = shapes::table(value)?;
    let part = |position: usize, key: &str| {
        let by_name = table.raw_get::<Value>(key).ok().filter(|value| !value.is_nil());
        let value = by_name.unwrap_or_else(|| table.raw_get(position).unwrap_or_default());
        string(lua, &value).map_err(|why| format!("has a {key} that {why}"))
    };
    let (user, password) = (part(1, "user")?, part(2, "password")?);
    if user.contains(&b':') { Err("has a user with a colon in its name".into()) } else { Ok((user, password)) }
}
