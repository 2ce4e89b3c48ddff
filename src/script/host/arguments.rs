//! Lua's list of arguments as the one Rust value that a host function takes.

use std::any::TypeId;
use std::ffi::OsString;
use std::mem::{ManuallyDrop, transmute_copy};
use std::path::PathBuf;

use mlua::{FromLua, Lua, LuaSerdeExt, MultiValue, Value};
use serde::de::{self, DeserializeOwned, Visitor};

use crate::script::value::convert;

/// `()` takes no argument, a tuple takes one for each field, and any other type takes the first.
pub(super) fn deserialize<A: DeserializeOwned>(lua: &Lua, args: &MultiValue) -> mlua::Result<A> {
    let nth = |at: usize| args.get(at).cloned().unwrap_or_default();
    let value = match A::deserialize(Probe) {
        Err(Shape::Unit) => Value::Nil,
        Err(Shape::Tuple(length)) => {
            let or_null = |value: Value| if value.is_nil() { Value::NULL } else { value };
            Value::Table(lua.create_sequence_from((0..length).map(nth).map(or_null))?)
        }
        _ => nth(0),
    };
    from_lua(lua, value)
}

/// The fields of `T`, if it is a struct.
pub(super) fn field_names<T: DeserializeOwned>() -> Option<&'static [&'static str]> {
    if let Err(Shape::Struct(names)) = T::deserialize(Probe) { Some(names) } else { None }
}

pub(super) fn from_lua<T: DeserializeOwned>(lua: &Lua, value: Value) -> mlua::Result<T> {
    if let Some(names) = system_names(lua, &value) {
        return Ok(names);
    }
    // mlua's deserializer knows no limit of depth, and would overflow the stack.
    let data = convert::data(lua, &value, false)?;
    // Going by JSON is the second try, which reads styled texts as strings.
    lua.from_value(value).or_else(|error| serde_json::from_value(data.to_json()).map_err(|_| error))
}

/// Serde gives a `PathBuf` only UTF-8, and an `OsString` no string at all, so these types go around it.
fn system_names<T>(lua: &Lua, value: &Value) -> Option<T> {
    fn in_any_shape<T, Name: FromLua + 'static>(lua: &Lua, value: &Value) -> Option<T> {
        read_as::<T, Name>(lua, value)
            .or_else(|| read_as::<T, Option<Name>>(lua, value))
            .or_else(|| read_as::<T, Vec<Name>>(lua, value))
            .or_else(|| read_as::<T, Option<Vec<Name>>>(lua, value))
    }
    in_any_shape::<T, PathBuf>(lua, value).or_else(|| in_any_shape::<T, OsString>(lua, value))
}

/// `None` unless `T` is `Known`. `Any` cannot tell, since `T` need not be `'static`.
fn read_as<T, Known: FromLua + 'static>(lua: &Lua, value: &Value) -> Option<T> {
    if typeid::of::<T>() != TypeId::of::<Known>() {
        return None;
    }
    let known = ManuallyDrop::new(Known::from_lua(value.clone(), lua).ok()?);
    // SAFETY: equal ids mean that the types differ at most in lifetimes, and those given as `Known` have none.
    Some(unsafe { transmute_copy::<Known, T>(&known) })
}

/// A deserializer that only learns what kind of value a type asks for.
struct Probe;

#[derive(Debug, thiserror::Error)]
#[error("only a probe")]
enum Shape {
    Unit,
    Tuple(usize),
    Struct(&'static [&'static str]),
    Other,
}

impl de::Error for Shape {
    fn custom<T: std::fmt::Display>(_: T) -> Self {
        Self::Other
    }
}

impl<'de> de::Deserializer<'de> for Probe {
    type Error = Shape;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Shape> {
        Err(Shape::Other)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Shape> {
        Err(Shape::Unit)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, _: V) -> Result<V::Value, Shape> {
        Err(Shape::Tuple(length))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Shape> {
        Err(Shape::Struct(names))
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit_struct
        newtype_struct seq tuple_struct map enum identifier ignored_any
    }
}
