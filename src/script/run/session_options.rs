//! `shell.session.options`: the app's options as a command would get them if none were typed.

use std::rc::Rc;

use mlua::Table;

use super::arguments::build_leniently;
use crate::command::Vocabulary;
use crate::script::vm::{ApiCall, Library, Raise, Runtime};

/// `options` is worked out when it is read, since that may call `parse` functions, and a reload may change it.
pub(super) fn install(runtime: &Rc<Runtime>) -> mlua::Result<()> {
    let metatable = Library::new(runtime, runtime.lua.create_table()?, "shell.session.");
    metatable.nesting("__index", options_in_force)?;
    runtime.native.raw_set("session_metatable", metatable.table)
}

async fn options_in_force(call: ApiCall) -> Result<Option<Table>, Raise> {
    if call.arg(2).as_string().is_none_or(|key| key != "options") {
        return Ok(None);
    }
    // A script may have kept the table of another session than the caller's.
    let id: Option<u64> = call.table(1)?.raw_get("id")?;
    let owner = call.runtime().sessions.all().into_iter().find(|session| Some(session.id) == id);
    let (session, load) = (owner.unwrap_or_else(|| call.session().clone()), call.load());
    let vocabulary = Vocabulary { registry: load.registry(), ..Vocabulary::default() };
    let binding = vocabulary.read(&[]).bind_leniently(load.presets(&session));
    Ok(Some(build_leniently(call.runtime(), call.context(), &load, binding).await?.opts))
}
