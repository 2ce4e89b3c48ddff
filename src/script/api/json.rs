//! `shell.json`.

use mlua::Value;

use super::{Call, Tables};
use crate::script::Output;
use crate::script::convert::{self, OBJECT_MARK};

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.lua.set_named_registry_value(OBJECT_MARK, shell.lua.create_table()?)?;
    let json = shell.section("json")?;
    json.set("null", Value::NULL)?;
    json.function("encode", |call| Ok(convert::data(call.lua(), call.arg(1), false)?.to_json_line()?))?;
    json.function("decode", |call| {
        let bytes = call.arg(1).as_string().ok_or_else(|| call.bad(1, "string"))?.as_bytes();
        // JSON has no byte-order mark, but files that hold it often do.
        let parsed = serde_json::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes));
        Ok(convert::from_json(call.lua(), &parsed.map_err(|error| explain(&error))?)?)
    })?;
    json.function("wanted", |call| {
        let context = call.context();
        Ok(context.json && !context.quiet && !matches!(context.output, Output::Pipe(_)))
    })?;
    json.function("object", |call| {
        let table = call.optional(1, Call::table)?.map_or_else(|| call.lua().create_table(), Ok)?;
        table.set_metatable(Some(call.lua().named_registry_value(OBJECT_MARK)?))?;
        Ok(table)
    })?;
    Ok(())
}

fn explain(error: &serde_json::Error) -> String {
    match error.to_string().strip_prefix("recursion limit exceeded") {
        Some(place) => format!("the JSON nests deeper than the limit of 127 levels{place}"),
        None => format!("invalid JSON: {error}"),
    }
}
