//! `shell.json`.

use mlua::Value;

use super::tables::Tables;
use crate::script::context::Output;
use crate::script::value::convert::{self, OBJECT_MARK};
use crate::script::vm::ApiCall;

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.lua.set_named_registry_value(OBJECT_MARK, shell.lua.create_table()?)?;
    let json = shell.section("json")?;
    json.set("null", Value::NULL)?;
    json.function("encode", |call| {
        let data = convert::data(call.lua(), call.arg(1), false)?;
        // Other keys are no mistake: they may be whatever else `f` returns in `encode(f())`, or another encoder's.
        let pretty = call.arg(2).as_table().map(|options| options.raw_get::<bool>("pretty")).transpose()?;
        match pretty.unwrap_or(false) {
            true => Ok(serde_json::to_string_pretty(&data).map_err(|error| error.to_string())?),
            false => Ok(data.to_json_line()?),
        }
    })?;
    json.function("decode", |call| {
        let bytes = call.arg(1).as_string().ok_or_else(|| call.bad(1, "string"))?.as_bytes();
        // JSON is UTF-8 with no byte-order mark, but files that hold it often are not.
        let parsed = convert::decode_json(call.lua(), &crate::text::to_utf8(&bytes));
        Ok(parsed.map_err(|error| explain(&error))?)
    })?;
    json.function("reader", super::io::json_reader::reader)?;
    json.function("wanted", |call| {
        let context = call.context();
        Ok(context.json && !context.quiet && !matches!(context.output, Output::Pipe(_)))
    })?;
    json.function("object", |call| {
        let table = call.optional(1, ApiCall::table)?.map_or_else(|| call.lua().create_table(), Ok)?;
        table.set_metatable(Some(call.lua().named_registry_value(OBJECT_MARK)?))?;
        Ok(table)
    })?;
    Ok(())
}

pub(super) fn explain(error: &serde_json::Error) -> String {
    if let Some((out_of_memory, _)) = error.to_string().rsplit_once(" at line").filter(|_| error.is_data()) {
        return out_of_memory.to_owned();
    }
    match error.to_string().strip_prefix("recursion limit exceeded") {
        Some(place) => format!("the JSON nests deeper than the limit of 127 levels{place}"),
        None => format!("invalid JSON: {error}"),
    }
}
