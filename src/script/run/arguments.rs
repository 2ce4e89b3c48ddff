//! Builds the `args` and `opts` tables of a call, running `parse` functions and asking for missing secrets on the way.

use std::any::Any;
use std::rc::Rc;

use mlua::{Table, Value as Lua};

use crate::command::{Binding, Bound, Rule, Slot, Value};
use crate::link::Ask;
use crate::script::app::Load;
use crate::script::context::{Context, remember_secret};
use crate::script::value::{Failure, Fault, convert, status};
use crate::script::vm::{Runtime, as_status};
use crate::session::Answer;

pub(crate) struct Arguments {
    pub(in crate::script) args: Table,
    pub(super) opts: Table,
}

impl Arguments {
    /// Adds what the command's own parser made, in the metatable of `args`, where hooks do not come upon it.
    pub fn attach(&self, runtime: &Runtime, parsed: Box<dyn Any>) -> Result<(), Fault> {
        let holder = runtime.lua.create_sequence_from([runtime.lua.create_any_userdata(parsed)?])?;
        Ok(self.args.set_metatable(Some(holder))?)
    }
}

/// Leaves out each value that is missing or refused.
pub(crate) async fn build_leniently(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    binding: Binding<'_>,
) -> Result<Arguments, Fault> {
    fill_arguments(runtime, context, load, binding, false).await
}

/// A failure here is a usage error, unless a `parse` function gives another status.
pub(crate) async fn build_arguments(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    binding: Binding<'_>,
) -> Result<Arguments, Fault> {
    fill_arguments(runtime, context, load, binding, true).await
}

async fn fill_arguments(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    binding: Binding<'_>,
    strict: bool,
) -> Result<Arguments, Fault> {
    let params = binding.iter().filter(|(slot, _)| matches!(slot, Slot::Param(_))).count();
    let args = runtime.lua.create_table_with_capacity(params, params)?;
    let opts = runtime.lua.create_table_with_capacity(0, binding.len() - params)?;
    for (position, (slot, mut bound)) in (1..).zip(binding) {
        if bound == Bound::Ask && strict {
            bound = Box::pin(ask_secret(context, slot)).await?;
        }
        if let (true, Bound::Final(value) | Bound::Unparsed(value, _)) = (slot.rule().secret, &bound) {
            remember_secret(context, value);
        }
        let value = match bound {
            Bound::Missing | Bound::Ask => continue,
            Bound::Final(value) => to_lua(runtime, load, &value)?,
            Bound::Unparsed(texts, origin) => match Box::pin(parse_all(runtime, context, load, slot, &texts)).await {
                Err(Fault::Failed(_)) if !strict => continue,
                parsed => parsed.map_err(|fault| with_origin(fault, origin))?,
            },
        };
        match slot {
            Slot::Option(option) => opts.raw_set(option.field.as_str(), value)?,
            Slot::Param(param) => {
                match value.as_table().filter(|_| param.list.is_some()) {
                    Some(list) => (0..list.raw_len())
                        .try_for_each(|at| args.raw_seti(position + at, list.raw_get::<Lua>(at + 1)?))?,
                    None => args.raw_seti(position, &value)?,
                }
                args.raw_set(param.field.as_str(), value)?;
            }
        }
    }
    Ok(Arguments { args, opts })
}

fn with_origin(fault: Fault, origin: Option<String>) -> Fault {
    let Some(origin) = origin else { return fault };
    fault.map(|failure| Failure { message: format!("{} (from {origin})", failure.message), ..failure })
}

fn to_lua(runtime: &Runtime, load: &Load, value: &Value) -> mlua::Result<Lua> {
    match value {
        Value::Text(text) => convert::from_word(&runtime.lua, text),
        Value::Integer(integer) => Ok(Lua::Integer(*integer)),
        Value::Float(float) => Ok(Lua::Number(*float)),
        Value::Boolean(boolean) => Ok(Lua::Boolean(*boolean)),
        Value::Script(kept) => Ok(load.value(*kept)),
        Value::Pairs(pairs) => {
            let (lua, table) = (&runtime.lua, runtime.lua.create_table_with_capacity(0, pairs.len())?);
            for (key, text) in pairs {
                table.raw_set(convert::from_word(lua, key)?, convert::from_word(lua, text)?)?;
            }
            if pairs.is_empty() {
                table.set_metatable(Some(lua.named_registry_value(convert::OBJECT_MARK)?))?;
            }
            Ok(Lua::Table(table))
        }
        Value::List(items) => {
            let list = runtime.lua.create_table_with_capacity(items.len(), 0)?;
            items.iter().try_for_each(|item| list.raw_push(to_lua(runtime, load, item)?))?;
            Ok(Lua::Table(list))
        }
    }
}

async fn parse_all(
    runtime: &Rc<Runtime>,
    context: &Context,
    load: &Load,
    slot: Slot<'_>,
    texts: &Value,
) -> Result<Lua, Fault> {
    let parse = async |text: &Value| {
        parse(runtime, context, load, slot.rule(), &text.to_string()).await.map_err(|fault| {
            fault.map(|failure| Failure { message: format!("{}: {}", slot.label(), failure.message), ..failure })
        })
    };
    let Value::List(texts) = texts else { return parse(texts).await };
    let list = runtime.lua.create_table()?;
    for text in texts {
        list.raw_push(parse(text).await?)?;
    }
    Ok(Lua::Table(list))
}

async fn parse(runtime: &Rc<Runtime>, context: &Context, load: &Load, rule: &Rule, text: &str) -> Result<Lua, Fault> {
    let word = convert::from_word(&runtime.lua, text)?;
    let Some(parse) = rule.parse else { return Ok(word) };
    let results = runtime.call(context, &load.function(parse)?, word).await;
    let results = results.map_err(|fault| fault.map(|failure| failure.with_status(status::USAGE)))?;
    let status = results.get(2).and_then(as_status).unwrap_or(status::USAGE);
    let refused = |why: &str| format!("{} {why}", rule.quoted(text));
    let value = match runtime.verdict(context, results) {
        Ok(Some(value)) => value,
        Ok(None) => return Err(Fault::new(status::USAGE, refused("is not valid"))),
        Err(fault) => return Err(Fault::new(status, refused(&format!("is refused: {}", fault.message())))),
    };
    if let Some(number) = value.as_i64().map(Value::Integer).or(value.as_f64().map(Value::Float)) {
        rule.check_bounds(&number, text).map_err(|why| Fault::new(status::USAGE, why))?;
    }
    Ok(value)
}

async fn ask_secret(context: &Context, slot: Slot<'_>) -> Result<Bound, Fault> {
    let name = match slot {
        Slot::Param(param) => param.name.clone(),
        Slot::Option(option) => option.label().trim_start_matches('-').to_owned(),
    };
    let asker = context.asker();
    let ask = Ask { question: format!("{name}:").into(), secret: true, ..Ask::default() };
    let bound = match context.cancel.guard(asker.ask(ask)).await?? {
        Answer::Typed(text) | Answer::Scripted(text) if !text.is_empty() => slot.convert_word(&text),
        _ => Err(format!("missing {}, which is a secret and got no answer", slot.label())),
    };
    bound.map_err(|why| Fault::new(status::USAGE, why))
}
