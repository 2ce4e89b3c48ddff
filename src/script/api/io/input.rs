//! A handler's `input`.

use std::rc::Rc;

use mlua::{Function, IntoLua, Value};

use super::byte_source::ByteSource;
use crate::script::context::{CommandInput, Item};
use crate::script::raw;
use crate::script::vm::{ApiCall, Library, Raise, Runtime};
use crate::task::Reason;
use crate::text::Unread;

pub(in crate::script) fn input_function(runtime: &Rc<Runtime>, input: &CommandInput) -> mlua::Result<Function> {
    if matches!(input, CommandInput::Empty) {
        return Ok(runtime.no_input.clone());
    }
    let source = input.clone();
    let function = Library::new(runtime, runtime.lua.create_table()?, "").waiting("input", move |call| {
        let source = source.clone();
        async move { next(&call, &source).await }
    })?;
    match input {
        CommandInput::Pipe(pipe) => raw::input_function(&runtime.lua, function, Rc::as_ptr(pipe).cast()),
        _ => Ok(function),
    }
}

pub(in crate::script) async fn next(call: &ApiCall, input: &CommandInput) -> Result<Value, Raise> {
    match input {
        CommandInput::Empty => Ok(Value::Nil),
        CommandInput::Stdin => {
            Ok(call.session().read_line().await.transpose().map_err(Raise::fail)?.into_lua(call.lua())?)
        }
        CommandInput::Pipe(pipe) if !pipe.unread.borrow().is_empty() => {
            let rest = ByteSource::Pipe(call, pipe).until(Unread::take_raw_line).await?;
            Ok(rest.map(|line| call.lua().create_string(line.content)).transpose()?.into_lua(call.lua())?)
        }
        CommandInput::Pipe(pipe) => match pipe.next().await {
            Some(Item::Line(line)) => Ok(Value::String(call.lua().create_string(line)?)),
            Some(Item::Value(value)) => Ok(value),
            // Taking a failure for the end would let `count` report half a result.
            None if pipe.is_broken() => Err(Reason::Unwanted.into()),
            None => Ok(Value::Nil),
        },
    }
}
