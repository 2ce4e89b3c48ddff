//! A record that holds only scalars, as most do. It is read in place, several times faster than other tables.

use mlua::{Lua, Table};
use serde::{Serialize, Serializer};

use crate::data::Data;
use crate::os::bytes;
use crate::script::raw::{self, Scalar};

/// Sorted by key, and never empty.
pub(in crate::script) struct FlatRecord<'a>(Vec<(&'a str, Scalar<'a>)>);

impl<'a> FlatRecord<'a> {
    /// # Safety
    /// Lua is not used while the result lives.
    pub unsafe fn of(lua: &Lua, table: &'a Table) -> Option<Self> {
        if table.raw_len() > 0 || table.metatable().is_some() {
            return None;
        }
        // SAFETY: as the caller vouches.
        let mut fields = unsafe { raw::flat_fields(lua, table) }.filter(|fields| !fields.is_empty())?;
        fields.sort_unstable_by_key(|(key, _)| *key);
        Some(Self(fields))
    }

    /// What its values count for against the limit on a value's size.
    pub fn size(&self) -> usize {
        let length = |value| if let Scalar::Text(text) = value { text.len() } else { 0 };
        self.0.iter().fold(0, |size, (_, value)| size.saturating_add(size_of::<Data>() + length(*value)))
    }

    pub fn to_data(&self) -> Data {
        let data = |value| match value {
            Scalar::Boolean(boolean) => Data::Boolean(boolean),
            Scalar::Integer(integer) => Data::Integer(integer),
            Scalar::Float(float) => Data::Float(float),
            Scalar::Text(text) => Data::Text(text.into()),
        };
        let mut fields: Vec<_> =
            self.0.iter().map(|(key, value)| (bytes::escape(key.as_bytes()).into_owned(), data(*value))).collect();
        // Escaping can change the order.
        fields.sort_by(|(a, _), (b, _)| a.cmp(b));
        Data::Record(fields)
    }
}

impl Serialize for FlatRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}
