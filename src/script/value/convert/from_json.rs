//! Reads JSON straight into Lua values, which encode back to the same: nulls are `json.null`, and empty objects are marked.

use std::borrow::Cow;
use std::fmt;

use mlua::{Lua, Value};
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::tables::OBJECT_MARK;
use crate::data::quote_large_integers;
use crate::script::value::failure::describe;

/// If a host turns on serde_json's `arbitrary_precision`, a float comes as an object with this key, which is not in the text.
const NUMBER_KEY: &str = "$serde_json::private::Number";

pub(in crate::script) fn decode_json(lua: &Lua, json: &[u8]) -> Result<Value, serde_json::Error> {
    let json = quote_large_integers(json);
    let mut parser = serde_json::Deserializer::from_slice(&json);
    let value = Builder { lua, json: &json }.deserialize(&mut parser)?;
    parser.end().map(|()| value)
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    lua: &'a Lua,
    json: &'a [u8],
}

/// It goes into its table as text, which spares it a reference of its own.
#[derive(Deserialize)]
#[serde(transparent)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl Builder<'_> {
    fn stands_for_number(self, key: &Key) -> bool {
        matches!(key.0, Cow::Borrowed(text) if text == NUMBER_KEY && !self.json.as_ptr_range().contains(&text.as_ptr()))
    }
}

fn failed<E: de::Error>(error: mlua::Error) -> E {
    E::custom(describe(&error))
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Value, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::NULL)
    }

    fn visit_bool<E>(self, boolean: bool) -> Result<Value, E> {
        Ok(Value::Boolean(boolean))
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Value, E> {
        Ok(Value::Integer(integer))
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Value, E> {
        integer.try_into().map(Value::Integer).or_else(|_| self.visit_str(&integer.to_string()))
    }

    fn visit_f64<E>(self, float: f64) -> Result<Value, E> {
        Ok(Value::Number(float))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        self.lua.create_string(text).map(Value::String).map_err(failed)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let list = self.lua.create_table().map_err(failed)?;
        while let Some(item) = items.next_element_seed(self)? {
            list.raw_push(item).map_err(failed)?;
        }
        Ok(Value::Table(list))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Value, A::Error> {
        let (record, mut is_empty) = (self.lua.create_table_with_capacity(0, 4).map_err(failed)?, true);
        while let Some(key) = fields.next_key::<Key>()? {
            if self.stands_for_number(&key) {
                return fields.next_value::<String>()?.parse().map(Value::Number).map_err(de::Error::custom);
            }
            record.raw_set(&*key.0, fields.next_value_seed(self)?).map_err(failed)?;
            is_empty = false;
        }
        if is_empty {
            record.set_metatable(self.lua.named_registry_value(OBJECT_MARK).map_err(failed)?).map_err(failed)?;
        }
        Ok(Value::Table(record))
    }
}
