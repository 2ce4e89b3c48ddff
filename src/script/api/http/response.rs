//! A response as scripts see it.

use mlua::{Lua, Table, Value};

use crate::http::Response;
use crate::script::api::json;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Library, Raise};

const METATABLE: &str = "moonshell.http.response";

pub(super) fn to_lua(call: &ApiCall, response: &Response) -> mlua::Result<Table> {
    let lua = call.lua();
    let table = lua.create_table_with_capacity(0, 5)?;
    table.raw_set("status", response.status())?;
    table.raw_set("ok", response.is_ok())?;
    table.raw_set("url", response.url.as_str())?;
    table.raw_set("headers", headers(lua, response.headers())?)?;
    table.raw_set("body", lua.create_string(&response.body)?)?;
    table.set_metatable(Some(metatable(call)?))?;
    Ok(table)
}

pub(super) fn headers(lua: &Lua, headers: Vec<(&str, Vec<u8>)>) -> mlua::Result<Table> {
    let table = lua.create_table_with_capacity(0, headers.len())?;
    for (name, value) in headers {
        table.raw_set(name, lua.create_string(value)?)?;
    }
    Ok(table)
}

fn metatable(call: &ApiCall) -> mlua::Result<Table> {
    let lua = call.lua();
    if let Some(metatable) = lua.named_registry_value(METATABLE)? {
        return Ok(metatable);
    }
    let methods = Library::new(call.runtime(), lua.create_table()?, "response:");
    methods.function("json", decode_body)?;
    let metatable = lua.create_table_from([("__index", methods.table)])?;
    lua.set_named_registry_value(METATABLE, &metatable)?;
    Ok(metatable)
}

fn decode_body(call: &ApiCall) -> Result<Value, Raise> {
    let not_a_response = || call.bad(1, "a response");
    let response = call.arg(1).as_table().ok_or_else(not_a_response)?;
    let body = response.raw_get::<mlua::LuaString>("body").map_err(|_| not_a_response())?.as_bytes();
    let status: u16 = response.raw_get("status").map_err(|_| not_a_response())?;
    let decoded = convert::decode_json(call.lua(), body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body));
    decoded.map_err(|error| format!("the response, of status {status}: {}", json::explain(&error)).into())
}
