//! `t.fake_http`: a test's function stands in for every server.

use std::io::Write;

use mlua::{Function, Lua, Table, Value};

use super::options::{named_values, string};
use super::response;
use crate::http::{Request, Response};
use crate::script::value::{Fault, Shape, convert, shapes, status};
use crate::script::vm::{ApiCall, Raise};
use crate::store::AtomicFile;

/// It is never taken back, since each test has a Lua state of its own.
const FAKE: &str = "moonshell.http.fake";

pub(in crate::script) fn fake_http(call: &ApiCall) -> Result<(), Raise> {
    Ok(call.lua().set_named_registry_value(FAKE, call.function(1)?)?)
}

pub(super) fn current(lua: &Lua) -> mlua::Result<Option<Function>> {
    lua.named_registry_value(FAKE)
}

/// The inner failure is one that the fake returned, as `nil, "why", status`.
pub(super) async fn ask(
    call: &ApiCall,
    fake: &Function,
    mut request: Request,
) -> Result<Result<Response, Fault>, Raise> {
    let lua = call.lua();
    loop {
        let results = call.runtime().call(&call.frame.inner_context(), fake, to_lua(lua, &request)?).await?;
        let (answer, why, status): (Value, Option<String>, Option<i32>) = lua.unpack_multi(results)?;
        if let (Value::Nil, Some(why)) = (&answer, why) {
            return Ok(Err(Fault::new(status.unwrap_or(status::FAILED), why)));
        }
        let response = read_answer(lua, &answer, &request)
            .map_err(|why| format!("t.fake_http: the answer to {} {why}", request.shown()))?;
        match request.follow(&response) {
            Ok(true) => {}
            Ok(false) => return Ok(save(&request, response)),
            Err(why) => return Ok(Err(why.into())),
        }
    }
}

fn to_lua(lua: &Lua, request: &Request) -> mlua::Result<Table> {
    let table = lua.create_table()?;
    table.raw_set("method", request.method())?;
    table.raw_set("url", request.url())?;
    table.raw_set("headers", response::headers(lua, request.headers())?)?;
    table.raw_set("body", lua.create_string(request.body.as_deref().unwrap_or_default())?)?;
    Ok(table)
}

fn read_answer(lua: &Lua, answer: &Value, request: &Request) -> Shape<Response> {
    let answer = shapes::table(answer)?;
    if let Some(unknown) = shapes::unknown_keys(answer, &["status", "headers", "body", "json"]).into_iter().min() {
        return Err(format!("has a mistake: {unknown}"));
    }
    let field = |key| answer.raw_get::<Value>(key).ok().filter(|value| !value.is_nil());
    let status = field("status").map_or(Some(200), |status| lua.unpack(status).ok());
    let response = status.and_then(|status| Response::new(status, request.url()));
    let mut response = response.ok_or("has a 'status' that is no number from 100 to 999")?;
    match (field("body"), field("json")) {
        (Some(_), Some(_)) => return Err("has both 'body' and 'json'".into()),
        (Some(body), None) => response.body = string(lua, &body).map_err(|why| format!("has a 'body' that {why}"))?,
        (None, Some(json)) => {
            response.body = encode(lua, &json).map_err(|_| "has a 'json' that cannot be encoded")?.into();
            response.set_header(b"content-type", b"application/json");
        }
        (None, None) => {}
    }
    let headers = field("headers").map(|headers| named_values(lua, &headers)).transpose();
    for (name, values) in headers.map_err(|why| format!("has a 'headers' that {why}"))?.unwrap_or_default() {
        let invalid = || format!("has an invalid header '{}'", name.escape_ascii());
        response.set_header(&name, &values.join(&b", "[..])).ok_or_else(invalid)?;
    }
    Ok(response)
}

fn encode(lua: &Lua, value: &Value) -> Result<String, Raise> {
    Ok(convert::data(lua, value, false)?.to_json_line()?)
}

fn save(request: &Request, mut response: Response) -> Result<Response, Fault> {
    if let Some(path) = request.output.as_ref().filter(|_| response.is_ok()) {
        let body = std::mem::take(&mut response.body);
        let saved =
            AtomicFile::create(path, false).and_then(|mut file| file.write_all(&body).and_then(|()| file.commit()));
        saved.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(response)
}
