//! A handler's `input`, and what `io.read` is built on.

use std::rc::Rc;

use mlua::{Function, IntoLua, Value};

use super::{Call, Library, Raise, Tables};
use crate::console::Answer;
use crate::script::pipe::Item;
use crate::script::{Runtime, Source};
use crate::session::Ask;
use crate::task::Reason;

pub(in crate::script) fn input_function(runtime: &Rc<Runtime>, source: &Source) -> mlua::Result<Function> {
    if matches!(source, Source::Empty) {
        return Ok(runtime.no_input.clone());
    }
    let source = source.clone();
    Library::new(runtime, runtime.lua.create_table()?, "").waiting("input", move |call| next(call, source.clone()))
}

async fn next(call: Call, source: Source) -> Result<Value, Raise> {
    match source {
        Source::Empty => Ok(Value::Nil),
        Source::Stdin => Ok(call.session().read_line().await.transpose().map_err(Raise::fail)?.into_lua(call.lua())?),
        Source::Pipe(pipe) => match pipe.next().await {
            Some(Item::Line(line)) => Ok(Value::String(call.lua().create_string(line)?)),
            Some(Item::Value(value)) => Ok(value),
            // Taking a failure for the end would let `count` report half a result.
            None if pipe.is_broken() => Err(Reason::Unwanted.into()),
            None => Ok(Value::Nil),
        },
    }
}

pub(super) fn install(Tables { native, .. }: &Tables) -> mlua::Result<()> {
    native.waiting("read_line", async |call| {
        if let source @ (Source::Pipe(_) | Source::Stdin) = call.context().input.clone() {
            return next(call, source).await;
        }
        match call.asker().ask(Ask::default()).await.map_err(Raise::fail)? {
            Answer::Typed(line) | Answer::Scripted(line) => Ok(line.into_lua(call.lua())?),
            Answer::None => Ok(Value::Nil),
        }
    })?;
    Ok(())
}
