//! `t.equal` and `t.contains`.

use std::collections::BTreeSet;

use mlua::Value;

use super::diff::diff;
use crate::data::Data;
use crate::os::bytes;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Raise};

pub(super) fn equal(call: &ApiCall) -> Result<(), Raise> {
    let data = |position| convert::data(call.lua(), call.arg(position), false);
    let (actual, expected) = (data(1)?, data(2)?);
    if call.arg(1) == call.arg(2) {
        return Ok(());
    }
    difference(Some(&actual), Some(&expected), "").map_or(Ok(()), |message| Err(message.into()))
}

/// Describes the first place where the two differ. `path` leads to them, and `None` is a key or an item that is absent.
fn difference(actual: Option<&Data>, expected: Option<&Data>, path: &str) -> Option<String> {
    let place = || if path.is_empty() { String::new() } else { format!("at {path}: ") };
    match (actual, expected) {
        (Some(Data::List(actual)), Some(Data::List(expected))) => (0..actual.len().max(expected.len()))
            .find_map(|at| difference(actual.get(at), expected.get(at), &format!("{path}[{}]", at + 1))),
        (Some(Data::Record(actual)), Some(Data::Record(expected))) => {
            let keys: BTreeSet<_> = actual.iter().chain(expected).map(|(key, _)| key).collect();
            keys.into_iter().find_map(|key| difference(field(actual, key), field(expected, key), &with_key(path, key)))
        }
        (Some(actual), Some(expected)) if is_same_scalar(actual, expected) => None,
        (Some(Data::Text(actual)), Some(Data::Text(expected)))
            if [actual, expected].iter().any(|text| text.plain().lines().count() > 1) =>
        {
            Some(format!("{}the texts differ (- expected, + got)\n{}", place(), diff(expected.plain(), actual.plain())))
        }
        _ => Some(format!("{}expected {}, got {}", place(), shown(expected, path), shown(actual, path))),
    }
}

fn field<'a>(fields: &'a [(String, Data)], key: &str) -> Option<&'a Data> {
    fields.binary_search_by(|(known, _)| known.as_str().cmp(key)).ok().map(|at| &fields[at].1)
}

/// The path as Lua would write it.
fn with_key(path: &str, key: &str) -> String {
    let is_name =
        key.starts_with(|c: char| !c.is_ascii_digit()) && key.chars().all(|c| c.is_alphanumeric() || c == '_');
    match (is_name, path) {
        (false, _) => format!("{path}[{:?}]", bytes::lossy(key)),
        (true, "") => key.to_owned(),
        (true, _) => format!("{path}.{key}"),
    }
}

/// As in Lua, 2 is 2.0. Styles do not count, and of a function nothing is known that could show it to be the same.
fn is_same_scalar(a: &Data, b: &Data) -> bool {
    match (a, b) {
        (Data::Integer(integer), Data::Float(float)) | (Data::Float(float), Data::Integer(integer)) => {
            *integer as f64 == *float
        }
        (Data::Text(a), Data::Text(b)) => a.plain() == b.plain(),
        (Data::Opaque(_), _) => false,
        _ => a == b,
    }
}

fn shown(data: Option<&Data>, path: &str) -> String {
    match data {
        // Inside a table, a null is something other than an absent key.
        Some(Data::Null) if !path.is_empty() => "null".to_owned(),
        None | Some(Data::Null) => "nil".to_owned(),
        Some(Data::Bytes(bytes)) => format!("\"{}\"", bytes.escape_ascii()),
        Some(data) => data.to_json_line().unwrap_or_else(|_| data.inline().plain().to_owned()),
    }
}

pub(super) fn contains(call: &ApiCall) -> Result<(), Raise> {
    let (text, part) = (call.string(1)?, call.string(2)?);
    let is_found = match (call.arg(1), call.arg(2)) {
        (Value::String(text), Value::String(part)) if !part.as_bytes().is_empty() => {
            let part = part.as_bytes();
            text.as_bytes().windows(part.len()).any(|window| window == &*part)
        }
        _ => text.contains(&part),
    };
    if is_found { Ok(()) } else { Err(format!("expected {part:?} in {text:?}").into()) }
}
