//! A Lua value as text or bytes.

use mlua::{Lua, Value};

use crate::script::value::failure::describe;
use crate::script::value::styled::StyledText;
use crate::text::Text;

/// The key, in Lua's registry, of the standard `tostring`.
pub(in crate::script) const TOSTRING: &str = "moonshell.tostring";

/// mlua's own lossy conversion is several times slower on valid text.
pub(in crate::script::value) fn string(string: &mlua::LuaString) -> String {
    String::from_utf8(string.as_bytes().to_vec()).unwrap_or_else(|_| string.to_string_lossy())
}

/// What `tostring` gives, byte for byte.
pub(in crate::script) fn bytes(lua: &Lua, value: &Value) -> mlua::Result<Vec<u8>> {
    match value {
        Value::String(string) => Ok(string.as_bytes().to_vec()),
        Value::Table(_) | Value::UserData(_) => {
            let string: mlua::LuaString = lua.named_registry_value::<mlua::Function>(TOSTRING)?.call(value)?;
            Ok(string.as_bytes().to_vec())
        }
        other => Ok(text(lua, other)?.plain().into()),
    }
}

/// What `tostring` gives, but a styled text keeps its styles.
pub(in crate::script) fn text(lua: &Lua, value: &Value) -> mlua::Result<Text> {
    Ok(match value {
        Value::String(value) => string(value).into(),
        Value::Number(_) => {
            lua.coerce_string(value.clone())?.map(|string| string.to_string_lossy()).unwrap_or_default().into()
        }
        Value::Error(error) => describe(error).into(),
        _ if value.is_null() => "null".into(),
        _ => match StyledText::of(value) {
            Some(text) => text,
            None if value.is_table() || value.is_userdata() => {
                String::from_utf8_lossy(&bytes(lua, value)?).into_owned().into()
            }
            None => value.to_string()?.into(),
        },
    })
}
