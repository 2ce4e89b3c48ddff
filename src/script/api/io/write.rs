//! `print`, `shell.emit`, `shell.log`, and what `io.write` is built on.

use mlua::{MultiValue, Value};

use crate::link::Stream;
use crate::script::api::tables::Tables;
use crate::script::raw;
use crate::script::value::{StyledText, convert};
use crate::script::vm::{ApiCall, Raise, Step};
use crate::session::{Chunk, LogLevel};
use crate::text::Text;

/// Returns nothing, once the reader has caught up.
pub(in crate::script::api) fn paced(call: &ApiCall) -> Step {
    call.context().backed_up().map_or(Step::Done(MultiValue::new()), Step::Pause)
}

fn joined_text<'a>(call: &ApiCall, values: impl Iterator<Item = &'a Value>, separator: &str) -> mlua::Result<Text> {
    let texts = values.map(|value| convert::text(call.lua(), value)).collect::<Result<Vec<_>, _>>()?;
    Ok(Text::join(&separator.into(), texts))
}

/// Writes `values` between separators. Strings pass byte for byte, unless a styled text is among them.
fn write<'a>(
    call: &ApiCall,
    values: impl Iterator<Item = &'a Value> + Clone,
    (separator, end): (&str, &str),
    write: impl FnOnce(Chunk) -> Result<(), String>,
) -> Result<Step, Raise> {
    let written = if values.clone().any(|value| value.as_userdata().is_some_and(|object| object.is::<StyledText>())) {
        write(Chunk::Styled(&(joined_text(call, values, separator)? + Text::from(end))))
    } else {
        let mut bytes = Vec::new();
        for (position, value) in values.enumerate() {
            bytes.extend_from_slice(if position > 0 { separator.as_bytes() } else { &[] });
            match value {
                Value::String(string) => bytes.extend_from_slice(&string.as_bytes()),
                other => bytes.extend(convert::bytes(call.lua(), other)?),
            }
        }
        bytes.extend_from_slice(end.as_bytes());
        write(Chunk::Bytes(&bytes))
    };
    written.map_err(Raise::fail)?;
    Ok(paced(call))
}

fn print<'a>(call: &ApiCall, values: impl Iterator<Item = &'a Value> + Clone) -> Result<Step, Raise> {
    write(call, values, ("\t", "\n"), |chunk| call.context().print(chunk))
}

fn emit(call: ApiCall) -> Result<Step, Raise> {
    if call.arg(1).is_nil() {
        return Err(call.bad(1, "value"));
    }
    call.runtime().emit(call.context(), call.arg(1))?;
    Ok(paced(&call))
}

pub(in crate::script::api) fn install(Tables { globals, shell, native }: &Tables) -> mlua::Result<()> {
    globals.lua.set_named_registry_value(convert::TOSTRING, globals.table.raw_get::<Value>("tostring")?)?;
    globals.stepped("print", |call| print(&call, call.args.iter()))?;
    shell.set("emit", raw::emit_function(&shell.lua, shell.stepped("emit", emit)?)?)?;
    for (name, stream) in [("write_out", Stream::Stdout), ("write_err", Stream::Stderr)] {
        native.stepped(name, move |mut call| {
            call.name = "write".into();
            let is_text = |value: &Value| {
                matches!(value, Value::String(_) | Value::Integer(_) | Value::Number(_) | Value::UserData(_))
            };
            if let Some(at) = call.args.iter().position(|value| !is_text(value)) {
                return Err(call.bad(at + 1, "string"));
            }
            write(&call, call.args.iter(), ("", ""), |chunk| match stream {
                Stream::Stdout => call.context().print(chunk),
                Stream::Stderr => call.context().write_to(stream, chunk),
            })
        })?;
    }

    let log = shell.section("log")?;
    for level in [LogLevel::Debug, LogLevel::Info, LogLevel::Warn, LogLevel::Error] {
        log.stepped(level.name(), move |call| {
            call.context().log(level, joined_text(&call, call.args.iter(), " ")?);
            Ok(paced(&call))
        })?;
    }
    log.function("level", |call| {
        if let Some(name) = call.optional(1, ApiCall::string)? {
            let level = name.parse()?;
            call.session().log_level.set(level);
            if call.session().outbox().is_none() {
                call.runtime().sessions.log_level.set(level);
            }
        }
        Ok(call.session().log_level.get().name())
    })?;
    Ok(())
}
