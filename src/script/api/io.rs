//! What `io.read`, `io.input` and `io.output` are built on. Their arguments have been checked by then.

use std::cell::RefCell;

use mlua::{AnyUserData, Function, MultiValue, Value};

use super::supply::Supply;
use super::{Call, Raise, Tables};
use crate::data::MAX_HELD;
use crate::script::streams::Streams;
use crate::text::{InputLine, TakenLine, Unread};

pub(super) fn install(Tables { native, .. }: &Tables) -> mlua::Result<()> {
    native.waiting("read", read)?;
    native.function("default_input", |call| Ok(default_file(call, |streams| &streams.input)))?;
    native.function("default_output", |call| Ok(default_file(call, |streams| &streams.output)))?;
    Ok(())
}

/// Sets the file if one is given, and returns the one in force. Nothing stands for the standard stream.
fn default_file(call: &Call, slot: fn(&Streams) -> &RefCell<Option<AnyUserData>>) -> Option<AnyUserData> {
    let (load, context) = (call.load(), call.context());
    let own = slot(if context.shared.loading.is_some() { &load.streams } else { &context.streams });
    if let Some(file) = call.arg(1).as_userdata() {
        own.replace(Some(file.clone()));
    }
    own.borrow().clone().or_else(|| slot(&load.streams).borrow().clone())
}

async fn read(call: Call) -> Result<MultiValue, Raise> {
    let (supply, mut values) = (Supply::of(&call), MultiValue::new());
    for position in 1..=call.args.len().max(1) {
        let value = read_one(&call, &supply, position).await?;
        let has_failed = value.is_nil();
        values.push_back(value);
        if has_failed {
            break;
        }
    }
    Ok(values)
}

async fn read_one(call: &Call, supply: &Supply<'_>, position: usize) -> Result<Value, Raise> {
    let format = call.arg(position);
    let letter = format.as_string().and_then(|format| format.as_bytes().iter().copied().find(|&byte| byte != b'*'));
    let bytes = match (format, letter) {
        (Value::Nil, _) | (_, Some(b'l')) => line(call, supply).await?.map(|line| line.content),
        (_, Some(b'L')) => line(call, supply).await?.map(with_line_end),
        (_, Some(b'a')) => Some(count(supply, usize::MAX).await?.unwrap_or_default()),
        (_, Some(_)) => {
            let numeral = supply.until(Unread::take_numeral).await?;
            return Ok(call.runtime().base.raw_get::<Function>("tonumber")?.call(numeral)?);
        }
        (_, None) => count(supply, usize::try_from(call.integer(position)?).unwrap_or(usize::MAX)).await?,
    };
    Ok(bytes.map(|bytes| call.lua().create_string(bytes)).transpose()?.map_or(Value::Nil, Value::String))
}

/// A line of standard input is decoded, while one from another command stays as that wrote it.
async fn line(call: &Call, supply: &Supply<'_>) -> Result<Option<TakenLine<Vec<u8>>>, Raise> {
    if !matches!(supply, Supply::Stdin(_)) {
        return supply.until(Unread::take_raw_line).await;
    }
    let line = supply.until(|unread, is_all| unread.take_line(is_all, MAX_HELD)).await?;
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
async fn count(supply: &Supply<'_>, count: usize) -> Result<Option<Vec<u8>>, Raise> {
    let take = |unread: &mut Unread, is_all: bool| {
        (is_all || unread.len() >= count.max(1)).then(|| (!unread.is_empty()).then(|| unread.take(count)))
    };
    supply.until(take).await
}
