//! Calls an app's completers.

use std::rc::Rc;

use mlua::{Function, IntoLuaMulti, Value};

use super::arguments::{Arguments, build_leniently};
use crate::command::{Binding, Callback, Suggestion};
use crate::script::app::Load;
use crate::script::context::Context;
use crate::script::value::{Fault, convert, shapes};
use crate::script::vm::Runtime;

/// Reading more of a completer's items than this would keep the user waiting.
const MOST_SUGGESTIONS: usize = 200_000;

pub(crate) async fn run_completer(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    completer: Callback,
    prefix: &str,
    binding: Binding<'_>,
) -> Result<Vec<Suggestion>, Fault> {
    let Arguments { args, opts } = build_leniently(runtime, context, load, binding).await?;
    let completer = runtime.function(load, completer)?;
    suggestions(runtime, context, &completer, (convert::from_word(&runtime.lua, prefix)?, args, opts)).await
}

async fn suggestions(
    runtime: &Rc<Runtime>,
    context: &Context,
    completer: &Function,
    arguments: impl IntoLuaMulti,
) -> Result<Vec<Suggestion>, Fault> {
    let results = runtime.call(context, completer, arguments).await?;
    let mut list = runtime.verdict(context, results)?;
    if let Some(Value::Table(flood)) =
        list.take_if(|list| list.as_table().is_some_and(|list| list.raw_len() > MOST_SUGGESTIONS))
    {
        let first = runtime.lua.create_table()?;
        (1..=MOST_SUGGESTIONS).try_for_each(|at| first.raw_push(flood.raw_get::<Value>(at)?))?;
        list = Some(Value::Table(first));
    }
    match list {
        None => Ok(Vec::new()),
        Some(list) => {
            Ok(shapes::suggestions(&runtime.lua, &list).map_err(|why| format!("a completer's result {why}"))?)
        }
    }
}

/// The suggestions of the question that a session has open, if it has a completer.
pub(crate) async fn run_answer_completer(
    runtime: &Rc<Runtime>,
    context: &Context,
    prefix: &str,
) -> Option<Result<Vec<Suggestion>, Fault>> {
    let completer = runtime.answer_completers.borrow().get(&context.session().id).cloned()?;
    Some(match completer {
        Value::Function(function) => suggestions(runtime, context, &function, prefix).await,
        list => shapes::suggestions(&runtime.lua, &list).map_err(Fault::from),
    })
}
