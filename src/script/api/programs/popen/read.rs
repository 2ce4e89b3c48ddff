//! The formats of `file:read`, over a program's output.

use mlua::{Lua, MultiValue, Value};

use super::handle::Handle;
use crate::script::vm::{ApiCall, Raise};
use crate::text::Unread;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Line { keeps_end: bool },
    Number,
    All,
    Count(usize),
}

/// Those among a method's arguments.
pub(super) fn formats(call: &ApiCall) -> Result<Vec<Format>, Raise> {
    let format = |position: usize| {
        let Value::String(name) = call.arg(position) else {
            return Ok(Format::Count(usize::try_from(call.integer(position)?).unwrap_or(usize::MAX)));
        };
        let name = name.as_bytes();
        match name.strip_prefix(b"*").unwrap_or(&name).first() {
            Some(b'l') => Ok(Format::Line { keeps_end: false }),
            Some(b'L') => Ok(Format::Line { keeps_end: true }),
            Some(b'n') => Ok(Format::Number),
            Some(b'a') => Ok(Format::All),
            _ => Err(format!("bad argument #{} to 'read' (invalid format)", position - 1).into()),
        }
    };
    match call.args.len() {
        0 | 1 => Ok(vec![Format::Line { keeps_end: false }]),
        count => (2..=count).map(format).collect(),
    }
}

/// A value for each format, up to the first that fails.
pub(super) async fn read(call: &ApiCall, handle: &Handle, formats: &[Format]) -> Result<MultiValue, Raise> {
    let mut values = MultiValue::new();
    for &format in formats {
        let value = loop {
            if let Some(value) = take(call.lua(), &mut handle.unread.borrow_mut(), format, handle.is_all.get())? {
                break value;
            }
            handle.advance(&call.frame.inner_context()).await?;
        };
        values.push_back(value);
        if values.back().is_some_and(Value::is_nil) {
            break;
        }
    }
    Ok(values)
}

/// `None` while more output is needed.
fn take(lua: &Lua, unread: &mut Unread, format: Format, is_all: bool) -> mlua::Result<Option<Value>> {
    let string = |bytes: Vec<u8>| lua.create_string(bytes).map(|string| Some(Value::String(string)));
    match format {
        Format::All if is_all => string(unread.take(usize::MAX)),
        Format::Count(_) if is_all && unread.is_empty() => Ok(Some(Value::Nil)),
        Format::Count(count) if is_all || unread.len() >= count.max(1) => string(unread.take(count)),
        Format::All | Format::Count(_) => Ok(None),
        Format::Line { keeps_end } => match unread.take_raw_line(is_all) {
            None => Ok(None),
            Some(None) => Ok(Some(Value::Nil)),
            Some(Some(mut line)) => {
                line.content.extend((keeps_end && line.has_end).then_some(b'\n'));
                string(line.content)
            }
        },
        Format::Number => unread.take_numeral(is_all).map(|numeral| number(lua, &numeral)).transpose(),
    }
}

fn number(lua: &Lua, numeral: &str) -> mlua::Result<Value> {
    let marks = if numeral.contains(['x', 'X']) { ['.', 'p', 'P'] } else { ['.', 'e', 'E'] };
    let text = Value::String(lua.create_string(numeral)?);
    let integer = if numeral.contains(marks) { None } else { lua.coerce_integer(text.clone())? };
    Ok(integer.map(Value::Integer).or(lua.coerce_number(text)?.map(Value::Number)).unwrap_or_default())
}
