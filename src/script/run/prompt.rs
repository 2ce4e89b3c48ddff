//! Calls an app's key handlers and its prompt function.

use std::rc::Rc;

use mlua::Value;

use crate::command::Callback;
use crate::link::Draft;
use crate::script::app::Load;
use crate::script::context::Context;
use crate::script::value::{Fault, convert};
use crate::script::vm::Runtime;
use crate::text::Text;

/// Calls the handler of a key sequence, which edits the line with a cursor that counts characters.
pub(crate) async fn run_key_handler(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    keys: &str,
    draft: &Draft,
) -> Result<Draft, Fault> {
    let Some(handler) = load.bindings.borrow().get(keys).cloned() else { return Ok(draft.clone()) };
    let cursor = draft.text[..draft.text.floor_char_boundary(draft.cursor)].chars().count();
    let line = runtime.lua.create_table_from([("text", draft.text.as_str())])?;
    // Read through the metatable, so that a cursor which is set to where it was can be told from one left alone.
    let unset = runtime.lua.create_table_from([("cursor", cursor)])?;
    line.set_metatable(Some(runtime.lua.create_table_from([("__index", unset)])?))?;
    line.raw_set("accept", false)?;
    runtime.call(context, &handler, &line).await?;
    let text = runtime.guarded(context, || convert::text(&runtime.lua, &line.raw_get("text")?))?.plain().to_owned();
    let wanted = line.raw_get::<Option<f64>>("cursor").map_err(|_| "line.cursor must be a number".to_owned())?;
    // A cursor that was left at the end of the line stays at the end.
    let wanted = wanted.map(|wanted| wanted as usize).or((draft.cursor < draft.text.len()).then_some(cursor));
    let cursor = wanted.and_then(|wanted| text.char_indices().nth(wanted)).map_or(text.len(), |(offset, _)| offset);
    Ok(Draft { text, cursor, accept: line.raw_get("accept")? })
}

/// Calls the app's `prompt` function. Its `index` is worked out only if it is read, as that loads the history.
pub(crate) async fn run_prompt_function(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    function: Callback,
) -> Result<Text, Fault> {
    let (session, history) = (context.session(), runtime.history.clone());
    let info = runtime.lua.create_table_from([("name", load.registry().name.as_str())])?;
    info.raw_set("module", session.module.borrow().clone())?;
    info.raw_set("status", session.status.get())?;
    let index = runtime.lua.create_function(move |_, (_, key): (Value, Value)| {
        Ok(key.as_string().is_some_and(|key| key == "index").then(|| history.count()))
    })?;
    info.set_metatable(Some(runtime.lua.create_table_from([("__index", index)])?))?;
    let results = runtime.call(context, &load.function(function)?, info).await?;
    match runtime.verdict(context, results)? {
        Some(Value::String(text)) => Ok(Text::from_ansi(&text.to_string_lossy())),
        Some(other) if other.is_userdata() => runtime.guarded(context, || convert::text(&runtime.lua, &other)),
        _ => Err("the prompt function must return text".to_owned().into()),
    }
}
