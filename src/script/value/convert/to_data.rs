//! A Lua value as [`Data`], within the limits on depth and size.

use mlua::{Lua, Table, Value};

use super::flat_record::FlatRecord;
use super::tables::{LARGE_INTEGERS, NULL_FIELDS, has_tostring, list_length};
use super::to_text::{self, text};
use crate::data::{Data, MAX_DEPTH, MAX_HELD};
use crate::os::bytes;

use crate::script::value::object::Exact;
use crate::script::value::styled::StyledText;

/// For code that Lua called, and that can therefore be cancelled already.
pub(in crate::script) fn data(lua: &Lua, value: &Value, for_people: bool) -> mlua::Result<Data> {
    DataReader { lua, for_people, budget: MAX_HELD }.read(value, 0)
}

struct DataReader<'a> {
    lua: &'a Lua,
    for_people: bool,
    /// Bytes left. A table that appears in many places counts each time, so depth alone is no bound.
    budget: usize,
}

impl DataReader<'_> {
    fn read(&mut self, value: &Value, depth: usize) -> mlua::Result<Data> {
        self.spend(size_of::<Data>() + value.as_string().map_or(0, |string| string.as_bytes().len()))?;
        Ok(match value {
            Value::Nil => Data::Null,
            Value::LightUserData(_) if value.is_null() => Data::Null,
            Value::Boolean(boolean) => Data::Boolean(*boolean),
            Value::Integer(integer) => Data::Integer(*integer),
            Value::Number(float) => Data::Float(*float),
            Value::String(string) => Data::from_bytes(string.as_bytes().to_vec()),
            Value::Table(table) if !(self.for_people && has_tostring(table)) => self.table(table, depth + 1)?,
            Value::UserData(object) if object.is::<Exact>() => object.borrow::<Exact>()?.0.clone(),
            Value::UserData(object) if object.is::<StyledText>() => Data::Text(text(self.lua, value)?),
            Value::Table(_) | Value::UserData(_) | Value::Error(_) => {
                Data::from_bytes(to_text::bytes(self.lua, value)?)
            }
            other => Data::Opaque(other.type_name().to_owned()),
        })
    }

    fn table(&mut self, table: &Table, depth: usize) -> mlua::Result<Data> {
        if depth > MAX_DEPTH {
            let why = format!("the value nests deeper than the limit of {MAX_DEPTH} levels; does a table hold itself?");
            return Err(mlua::Error::runtime(why));
        }
        // SAFETY: the record is only measured and copied.
        if let Some(record) = unsafe { FlatRecord::of(self.lua, table) } {
            self.spend(record.size())?;
            return Ok(record.to_data());
        }
        let large = table.metatable().and_then(|meta| meta.raw_get::<Table>(LARGE_INTEGERS).ok());
        if let Some(length) = list_length(self.lua, table) {
            return (1..=length as i64)
                .map(|index| self.entry(&Value::Integer(index), &table.raw_get(index)?, large.as_ref(), depth))
                .collect::<Result<_, _>>()
                .map(Data::List);
        }
        let mut fields = Vec::new();
        for pair in table.pairs::<Value, Value>() {
            let (key, value) = pair?;
            let name = bytes::escape(&to_text::bytes(self.lua, &key)?).into_owned();
            fields.push((name, self.entry(&key, &value, large.as_ref(), depth)?));
        }
        if let Some(nulls) = table.metatable().and_then(|meta| meta.raw_get::<Vec<String>>(NULL_FIELDS).ok()) {
            fields.extend(nulls.into_iter().map(|key| (key, Data::Null)));
        }
        fields.sort_by(|(a, _), (b, _)| a.cmp(b));
        fields.dedup_by(|(a, _), (b, _)| a == b);
        Ok(Data::Record(fields))
    }

    /// Digits under one of the `large` keys are an integer again, unless a script has put something else there.
    fn entry(&mut self, key: &Value, value: &Value, large: Option<&Table>, depth: usize) -> mlua::Result<Data> {
        let data = self.read(value, depth)?;
        if let Data::Text(digits) = &data
            && large.is_some_and(|large| large.raw_get(key).unwrap_or(false))
            && let Ok(integer) = digits.plain().parse::<u64>()
            && i64::try_from(integer).is_err()
        {
            return Ok(Data::Unsigned(integer));
        }
        Ok(data)
    }

    fn spend(&mut self, size: usize) -> mlua::Result<()> {
        self.budget = (self.budget.checked_sub(size))
            .ok_or_else(|| mlua::Error::runtime("the value is larger than the limit of 256 MiB"))?;
        Ok(())
    }
}
