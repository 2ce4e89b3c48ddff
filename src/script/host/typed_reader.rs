//! Deserializes a command's converted values, giving seconds to a `Duration`, digits to a number and bytes to an `OsString`.

use std::time::{Duration, UNIX_EPOCH};

use mlua::serde::Deserializer as Plain;
use mlua::{Error, FromLua, Lua, Value};
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Error as _, IntoDeserializer, Visitor};

pub(super) struct TypedReader<'a> {
    lua: &'a Lua,
    value: Value,
    /// A `parse` function's table may hold itself.
    depth: usize,
}

/// A struct of arguments, and in it a list or a map.
const DEEPEST: usize = 2;

impl<'a> TypedReader<'a> {
    pub fn new(lua: &'a Lua, value: Value) -> Self {
        Self { lua, value, depth: 0 }
    }

    fn inner(&self, value: Value) -> Self {
        Self { lua: self.lua, value, depth: self.depth + 1 }
    }

    fn opened(&self) -> Option<&mlua::Table> {
        self.value.as_table().filter(|_| self.depth < DEEPEST)
    }

    fn plain(self) -> mlua::Result<Plain> {
        // mlua's deserializer knows no limit of depth.
        crate::script::value::convert::data(self.lua, &self.value, false)?;
        Ok(Plain::new(self.value))
    }

    fn duration(&self) -> Option<mlua::Result<Duration>> {
        let whole = self.value.as_u64().map(|seconds| Ok(Duration::from_secs(seconds)));
        let seconds = || self.value.as_f64().or(self.value.as_i64().map(|negative| negative as f64));
        whole.or_else(|| Some(Duration::try_from_secs_f64(seconds()?).map_err(Error::custom)))
    }
}

impl<'de> IntoDeserializer<'de, Error> for TypedReader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// A number that Lua or JSON cannot hold arrives as its text.
macro_rules! numbers {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> mlua::Result<V::Value> {
            match self.value.as_string().and_then(|text| text.to_str().ok()?.parse().ok()) {
                Some(number) => visitor.$visit(number),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for TypedReader<'_> {
    type Error = Error;

    numbers!(deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32, deserialize_i64 visit_i64);
    numbers!(deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32, deserialize_u64 visit_u64);
    numbers!(deserialize_i128 visit_i128, deserialize_u128 visit_u128);
    numbers!(deserialize_f32 visit_f32, deserialize_f64 visit_f64);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> mlua::Result<V::Value> {
        self.plain()?.deserialize_any(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> mlua::Result<V::Value> {
        if self.value.is_nil() || self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> mlua::Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> mlua::Result<V::Value> {
        let Some(list) = self.opened() else { return self.plain()?.deserialize_seq(visitor) };
        let items: Vec<Value> = list.sequence_values().collect::<mlua::Result<_>>()?;
        SeqDeserializer::new(items.into_iter().map(|item| self.inner(item))).deserialize_any(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> mlua::Result<V::Value> {
        let Some(map) = self.opened() else { return self.plain()?.deserialize_map(visitor) };
        let pairs: Vec<(Value, Value)> = map.pairs().collect::<mlua::Result<_>>()?;
        let pairs = pairs.into_iter().map(|(key, value)| (self.inner(key), self.inner(value)));
        MapDeserializer::new(pairs).deserialize_any(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> mlua::Result<V::Value> {
        let json = match (name, self.duration()) {
            ("Duration", Some(duration)) => serde_json::to_value(duration?),
            ("SystemTime", Some(since)) => serde_json::to_value(UNIX_EPOCH.checked_add(since?)),
            _ => return self.deserialize_map(visitor),
        };
        json.and_then(|json| json.deserialize_any(visitor)).map_err(Error::custom)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> mlua::Result<V::Value> {
        if name != "OsString" || !self.value.is_string() {
            return self.plain()?.deserialize_enum(name, variants, visitor);
        }
        let json = serde_json::to_value(std::ffi::OsString::from_lua(self.value, self.lua)?);
        json.and_then(|json| json.deserialize_enum(name, variants, visitor)).map_err(Error::custom)
    }

    serde::forward_to_deserialize_any! {
        bool char str string bytes byte_buf unit unit_struct tuple tuple_struct identifier ignored_any
    }
}
