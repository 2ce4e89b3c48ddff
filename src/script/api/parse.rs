//! `shell.parse` and `shell.text.nearest`: the shell's own ways to read what people type.

use mlua::{IntoLua, MultiValue};

use super::tables::Tables;
use crate::command::{Type, Value, nearest, quoted};
use crate::script::value::{Fault, convert, shapes, status};
use crate::script::vm::{ApiCall, Raise};

fn parse(call: &ApiCall) -> Result<MultiValue, Raise> {
    let kind = shapes::variant(call.arg(1), &Type::ALL, Type::name);
    let (kind, text, lua) = (kind.map_err(|why| format!("{}: the type {why}", call.name))?, call.word(2)?, call.lua());
    call.or_nil(match kind.read(&text) {
        Ok(Value::Integer(integer)) => Ok(mlua::Value::Integer(integer)),
        Ok(Value::Float(float)) => Ok(mlua::Value::Number(float)),
        Ok(Value::Boolean(boolean)) => Ok(mlua::Value::Boolean(boolean)),
        Ok(Value::Pairs(pairs)) => {
            let table = lua.create_table()?;
            for (key, value) in pairs {
                table.raw_set(convert::from_word(lua, &key)?, convert::from_word(lua, &value)?)?;
            }
            Ok(table.into_lua(lua)?)
        }
        Ok(text) => Ok(convert::from_word(lua, &text.to_string())?),
        Err(why) => Err(Fault::new(status::USAGE, format!("{} {why}", quoted(&text)))),
    })
}

pub(super) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.function("parse", parse)?;
    shell.section("text")?.function("nearest", |call| {
        let (word, names) = (call.word(1)?, call.words(2)?);
        let name = nearest(&word, names.iter().map(String::as_str));
        Ok(name.map(|name| convert::from_word(call.lua(), name)).transpose()?)
    })?;
    Ok(())
}
