//! What a Rust command writes and reads, whether its handler blocks or not.

use std::task::{Poll, Waker};

use mlua::Value;
use serde::Serialize;

use crate::data::Data;
use crate::script::api::next_input;
use crate::script::context::{Context, Output};
use crate::script::value::{Exact, Failure, Fault, convert, describe};
use crate::script::vm::{ApiCall, Raise};
use crate::session::Chunk;
use crate::task::Reason;
use crate::text::Text;

/// An item of a command's input, or `None` at its end.
pub(super) type Next = Option<Result<Data, Failure>>;

/// Something on its way to a command's output.
pub(super) enum Written {
    Line(Text),
    /// With the order of its fields, if it was a struct.
    Item(Data, Vec<&'static str>),
}

impl Written {
    pub fn line(line: Text) -> Self {
        Self::Line(line + Text::from("\n"))
    }

    pub fn item(item: &impl Serialize) -> Result<Self, Failure> {
        let (item, fields) = Data::from_rust(item)?;
        Ok(Self::Item(item, fields))
    }

    /// About how many bytes of memory it takes.
    pub fn weight(&self) -> usize {
        match self {
            Self::Line(line) => size_of::<Self>() + line.plain().len(),
            Self::Item(item, _) => item.weight(),
        }
    }

    /// Writes it, whether or not the reader is behind.
    pub fn write(self, call: &ApiCall) -> Result<(), Failure> {
        match self {
            Self::Line(line) => Ok(call.context().print(Chunk::Styled(&line))?),
            Self::Item(item, fields) => {
                call.context().add_columns(&fields);
                emit(call, item).map_err(failure_of)
            }
        }
    }
}

fn emit(call: &ApiCall, item: Data) -> Result<(), Fault> {
    let (runtime, context, lua) = (call.runtime(), call.context(), call.lua());
    if context.quiet || matches!(context.output, Output::Pipe(_)) {
        Ok(runtime.emit(context, &convert::from_data(lua, &item)?)?)
    } else if !context.json && context.columns().has_functions() {
        let value = convert::from_data(lua, &item)?;
        Ok(runtime.guarded(context, || Ok(runtime.emit(context, &value)))??)
    } else {
        Ok(runtime.emit(context, &Value::UserData(lua.create_any_userdata(Exact(item))?))?)
    }
}

/// The caller guards the wait against a cancel.
pub(super) async fn read(call: &ApiCall) -> Next {
    let next = match call.cancel().reason() {
        Some(reason) => Err(reason.into()),
        None => next_input(call, &call.context().input).await,
    };
    let item = next.and_then(|value| match value {
        Value::Nil => Ok(None),
        value => Ok(Some(convert::data(call.lua(), &value, false).map_err(|error| describe(&error))?)),
    });
    let failure = |raise| match raise {
        Raise::Error(message) => Failure::new(message),
        Raise::Fail(failure) => failure,
        Raise::Cancel(reason) if call.frame.is_cancelled() => failure_of(reason.into()),
        Raise::Cancel(reason) => {
            // Whatever the handler makes of half its input is no result.
            call.frame.stopped.set(Some(reason));
            Failure::new("an earlier command of the pipeline has failed")
        }
    };
    item.map_err(failure).transpose()
}

/// Like [`read`], if that need not wait.
pub(super) fn try_read(call: &ApiCall) -> Poll<Next> {
    std::pin::pin!(read(call)).poll(&mut std::task::Context::from_waker(Waker::noop()))
}

/// Whether nobody will see what the command writes, since the next command of its pipeline is done.
pub(super) fn has_reader_left(context: &Context) -> bool {
    matches!(&context.output, Output::Pipe(pipe) if pipe.is_abandoned())
}

pub(super) fn reader_left() -> Failure {
    Failure::new("the reader has left").with_status(Reason::Unwanted.status())
}

/// A cancel as a handler sees it. Its command ends as cancelled, whatever it then returns.
pub(super) fn failure_of(fault: Fault) -> Failure {
    match fault {
        Fault::Failed(failure) => failure,
        Fault::Cancelled(Reason::Unwanted) => reader_left(),
        cancelled => Failure::new(cancelled.message()).with_status(cancelled.status()),
    }
}
