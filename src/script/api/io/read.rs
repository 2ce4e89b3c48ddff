//! What `io.read`, `io.input` and `io.output` are built on. Their arguments have been checked by then.

use std::cell::RefCell;

use mlua::{AnyUserData, Function, MultiValue, Value};

use super::byte_source::ByteSource;
use crate::data::MAX_HELD;
use crate::script::api::tables::Tables;
use crate::script::app::IoDefaults;
use crate::script::vm::{ApiCall, Raise};
use crate::text::{InputLine, TakenLine, Unread};

pub(in crate::script::api) fn install(Tables { native, shell, .. }: &Tables) -> mlua::Result<()> {
    shell.waiting("batch", super::batch::batch)?;
    native.waiting("read", read)?;
    native.function("default_input", |call| Ok(default_file(call, |streams| &streams.input)))?;
    native.function("default_output", |call| Ok(default_file(call, |streams| &streams.output)))?;
    Ok(())
}

/// Sets the file if one is given, and returns the one in force. Nothing stands for the standard stream.
fn default_file(call: &ApiCall, slot: fn(&IoDefaults) -> &RefCell<Option<AnyUserData>>) -> Option<AnyUserData> {
    let (load, context) = (call.load(), call.context());
    let own = slot(if context.activity.loading.is_some() { &load.io_defaults } else { &context.io_defaults });
    if let Some(file) = call.arg(1).as_userdata() {
        own.replace(Some(file.clone()));
    }
    own.borrow().clone().or_else(|| slot(&load.io_defaults).borrow().clone())
}

async fn read(call: ApiCall) -> Result<MultiValue, Raise> {
    let (byte_source, mut values) = (ByteSource::of(&call), MultiValue::new());
    for position in 1..=call.args.len().max(1) {
        let value = read_one(&call, &byte_source, position).await?;
        let has_failed = value.is_nil();
        values.push_back(value);
        if has_failed {
            break;
        }
    }
    Ok(values)
}

async fn read_one(call: &ApiCall, byte_source: &ByteSource<'_>, position: usize) -> Result<Value, Raise> {
    let format = call.arg(position);
    let letter = format.as_string().and_then(|format| format.as_bytes().iter().copied().find(|&byte| byte != b'*'));
    let bytes = match (format, letter) {
        (Value::Nil, _) | (_, Some(b'l')) => line(call, byte_source).await?.map(|line| line.content),
        (_, Some(b'L')) => line(call, byte_source).await?.map(with_line_end),
        (_, Some(b'a')) => Some(count(byte_source, usize::MAX).await?.unwrap_or_default()),
        (_, Some(_)) => {
            let numeral = byte_source.until(Unread::take_numeral).await?;
            return Ok(call.runtime().base.raw_get::<Function>("tonumber")?.call(numeral)?);
        }
        (_, None) => count(byte_source, usize::try_from(call.integer(position)?).unwrap_or(usize::MAX)).await?,
    };
    Ok(bytes.map(|bytes| call.lua().create_string(bytes)).transpose()?.map_or(Value::Nil, Value::String))
}

/// A line of standard input is decoded, while one from another command stays as that wrote it.
async fn line(call: &ApiCall, byte_source: &ByteSource<'_>) -> Result<Option<TakenLine<Vec<u8>>>, Raise> {
    if !matches!(byte_source, ByteSource::Stdin(_)) {
        return byte_source.until(Unread::take_raw_line).await;
    }
    let line = byte_source.until(|unread, is_all| unread.take_line(is_all, MAX_HELD)).await?;
    let Some(TakenLine { content, has_end }) = line else { return Ok(None) };
    if content == InputLine::TooLong {
        return Err(Raise::fail("a line of standard input is longer than the limit of 256 MiB"));
    }
    Ok(Some(TakenLine { content: call.session().accept_line(content).map_err(Raise::fail)?.into_bytes(), has_end }))
}

fn with_line_end(TakenLine { mut content, has_end }: TakenLine<Vec<u8>>) -> Vec<u8> {
    content.extend(has_end.then_some(b'\n'));
    content
}

/// That many bytes, or what is left. Even a count of none waits to tell whether the input has ended.
async fn count(byte_source: &ByteSource<'_>, count: usize) -> Result<Option<Vec<u8>>, Raise> {
    let take = |unread: &mut Unread, is_all: bool| {
        (is_all || unread.len() >= count.max(1)).then(|| (!unread.is_empty()).then(|| unread.take(count)))
    };
    byte_source.until(take).await
}
