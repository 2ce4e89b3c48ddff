//! `shell.ask`, `confirm`, `select` and `checkbox`.

use mlua::{Function, IntoLua, Value};

use super::tables::Tables;
use crate::link::{Ask, MenuItem};
use crate::script::context::remember_secret;
use crate::script::value::{Fault, convert, shapes};
use crate::script::vm::{ApiCall, Raise};
use crate::session::{Answer, LogLevel};

/// Offers a question's completer to its session for as long as the question is open.
struct Completing<'a>(&'a ApiCall);

impl Drop for Completing<'_> {
    fn drop(&mut self) {
        self.0.runtime().answer_completers.borrow_mut().remove(&self.0.session().id);
    }
}

async fn ask(call: ApiCall) -> Result<Value, Raise> {
    let options = call.options(2, &["default", "secret", "complete", "parse", "droppable"])?;
    let (default, parse) = (options.get::<Value>("default")?, options.get::<Function>("parse")?);
    let (secret, completer) = (options.flag("secret")?, options.get::<Value>("complete")?);
    if let Some(list) = completer.as_ref().filter(|completer| !completer.is_function()) {
        shapes::suggestions(call.lua(), list).map_err(|why| format!("shell.ask: 'complete' {why}"))?;
    }
    let shown = default.as_ref().filter(|_| !secret).map(|default| convert::text(call.lua(), default)).transpose()?;
    let default_text = shown.map(|shown| shown.plain().to_owned());
    let (complete, droppable) = (completer.is_some(), options.flag("droppable")?);
    let ask = Ask { question: call.text(1)?, default: default_text, secret, complete, droppable };
    let (runtime, context, asker) = (call.runtime(), call.frame.inner_context(), call.asker());
    let _completing = completer.filter(|_| asker.has_keyboard()).map(|completer| {
        runtime.answer_completers.borrow_mut().insert(call.session().id, completer);
        Completing(&call)
    });
    loop {
        let given = context.cancel.guard(asker.ask_unless_dropped(ask.clone())).await?.map_err(Raise::fail)?;
        let Some(given) = given else { return Ok(Value::Nil) };
        let (text, can_retry) = match given {
            Answer::Typed(text) => (text, true),
            Answer::Scripted(text) => (text, false),

            Answer::None if default.is_some() => (String::new(), false),
            Answer::None => return Err(Raise::fail(asker.unanswered(&ask.question))),
        };
        let answer = match &default {
            // A default that is no string stands for a parsed answer already.
            Some(default) if text.is_empty() && !default.is_string() => return Ok(default.clone()),
            Some(default) if text.is_empty() => default.clone(),
            _ => text.as_str().into_lua(call.lua())?,
        };
        if secret {
            remember_secret(&context, &crate::command::Value::Text(text));
        }
        let Some(parse) = &parse else { return Ok(answer) };
        let why =
            match runtime.call(&context, parse, answer).await.and_then(|results| runtime.verdict(&context, results)) {
                Ok(Some(value)) => return Ok(value),
                Ok(None) => "that is not a valid answer".to_owned(),
                Err(Fault::Failed(failure)) => failure.message,
                Err(cancelled) => return Err(cancelled.into()),
            };
        if !can_retry {
            return Err(Raise::fail(format!("the answer to \"{}\" is refused: {why}", ask.question)));
        }
        let line = LogLevel::Error.line(&context.scrub(why).into(), &call.theme());
        context.write_to(crate::link::Stream::Stderr, crate::session::Chunk::Styled(&line))?;
    }
}

/// A menu's items, each with the value that picking it gives.
fn items(call: &ApiCall) -> Result<(Vec<MenuItem>, mlua::Table), Raise> {
    let (lua, mut items) = (call.lua(), Vec::new());
    let values = lua.create_table()?;
    for item in call.table(2)?.sequence_values::<Value>() {
        let item = item?;
        let options =
            call.options_in(item.as_table().cloned(), &["label", "value", "checked", "disabled", "separator"])?;
        let (separator, value) = (options.get::<Value>("separator")?, options.get::<Value>("value")?);
        let label =
            if item.is_table() { options.get("label")?.or(separator.clone()).or(value.clone()) } else { Some(item) };
        let label = label.ok_or_else(|| format!("{}: item {} needs a 'label'", call.name, items.len() + 1))?;
        let reason = |why: Value| if why.is_boolean() { Ok("disabled".into()) } else { convert::text(lua, &why) };
        let disabled = options.get("disabled")?.filter(|why| *why != Value::Boolean(false)).map(reason).transpose()?;
        items.push(MenuItem {
            label: if separator == Some(Value::Boolean(true)) {
                Default::default()
            } else {
                convert::text(lua, &label)?
            },
            separator: separator.is_some(),
            checked: options.flag("checked")?,
            disabled: disabled.map(|why| why.plain().to_owned()),
        });
        values.raw_push(value.unwrap_or(label))?;
    }
    Ok((items, values))
}

async fn menu(call: &ApiCall, multiple: bool) -> Result<Vec<Value>, Raise> {
    let (question, (items, values)) = (call.text(1)?, items(call)?);
    if multiple && items.is_empty() {
        return Ok(Vec::new());
    }
    if !multiple && items.iter().all(|item| item.separator || item.disabled.is_some()) {
        return Err(Raise::fail(format!("there is nothing to pick for \"{question}\"")));
    }
    let picked = call.asker().menu(question, items, multiple).await.map_err(Raise::fail)?;
    Ok(picked.into_iter().map(|at| values.raw_get(at + 1)).collect::<Result<_, _>>()?)
}

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("ask", ask)?;
    shell.waiting("confirm", async |call| {
        let default = call.options(2, &["default"])?.get("default")?;
        call.asker().confirm(call.text(1)?, default).await.map_err(Raise::fail)
    })?;
    shell.waiting("select", async |call| Ok(menu(&call, false).await?.pop()))?;
    shell.waiting("checkbox", async |call| menu(&call, true).await)?;
    Ok(())
}
