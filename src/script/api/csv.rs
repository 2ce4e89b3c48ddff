//! `shell.csv`.

use csv::{Terminator, WriterBuilder};
use mlua::Value;

use super::tables::Tables;
use crate::data::Data;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Raise};

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.section("csv")?.function("encode", encode).map(drop)
}

fn encode(call: &ApiCall) -> Result<mlua::LuaString, Raise> {
    let columns = call.table(2)?.sequence_values().collect::<mlua::Result<Vec<Value>>>()?;
    let mut writer = WriterBuilder::new().terminator(Terminator::CRLF).from_writer(Vec::new());
    for record in call.table(1)?.sequence_values() {
        let Value::Table(record) = record? else { return Err(call.bad(1, "list of records")) };
        let cell = |column| cell(convert::data(call.lua(), &record.raw_get(column)?, false)?);
        let cells = columns.iter().map(cell).collect::<Result<Vec<_>, Raise>>()?;
        writer.write_record(cells).map_err(|error| error.to_string())?;
    }
    Ok(call.lua().create_string(writer.into_inner().map_err(|error| error.to_string())?)?)
}

fn cell(value: Data) -> Result<Vec<u8>, Raise> {
    Ok(match value {
        Data::Null => Vec::new(),
        Data::Text(text) => as_text(text.plain().into()),
        Data::Bytes(bytes) => as_text(bytes),
        Data::Float(float) if !float.is_finite() => as_text(float.to_string().into()),
        Data::Opaque(what) => return Err(Raise::fail(format!("CSV cannot hold a {what}"))),
        other => other.to_json_line().map_err(Raise::fail)?.into(),
    })
}

/// Keeps a spreadsheet from taking a text for a formula.
fn as_text(mut text: Vec<u8>) -> Vec<u8> {
    let starts_formula = matches!(text.trim_ascii_start(), [b'=' | b'+' | b'-' | b'@', ..]);
    if starts_formula || matches!(text[..], [b'\t' | b'\r', ..]) {
        text.insert(0, b'\'');
    }
    text
}
