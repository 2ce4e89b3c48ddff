//! Reading what a script's function has returned.

use std::rc::Rc;

use mlua::{MultiValue, Value};

use super::runtime::Runtime;
use crate::data::Data;
use crate::os::bytes;
use crate::script::context::Context;
use crate::script::value::convert;
use crate::script::value::{Failure, Fault, Object};

impl Runtime {
    /// With `for_people`, a table that has `__tostring` is that text.
    pub fn to_data(self: &Rc<Self>, context: &Context, object: &Object, for_people: bool) -> Result<Data, Fault> {
        let read = || convert::data(&self.lua, &object.0, for_people);
        match object.0 {
            Value::Table(_) | Value::UserData(_) => self.guarded(context, read),
            _ => Ok(read()?),
        }
    }

    /// Any value as a message: a record's `message` field if it has one.
    pub(in crate::script) fn describe_value(self: &Rc<Self>, context: &Context, value: &Value) -> String {
        let field = value
            .as_table()
            .filter(|table| !convert::has_tostring(table))
            .and_then(|table| table.raw_get("message").ok());
        let value = field.filter(Value::is_string).unwrap_or_else(|| value.clone());
        match self.to_data(context, &Object(value.clone()), true) {
            Ok(Data::Text(text)) => text.plain().to_owned(),
            Ok(data) => bytes::lossy(data.inline().plain()).into_owned(),
            Err(_) => format!("a {} value", value.type_name()),
        }
    }

    /// Reads a callback's results: `nil, "why", status` and `false, "why", status` are failures.
    pub(in crate::script) fn verdict(
        self: &Rc<Self>,
        context: &Context,
        mut values: MultiValue,
    ) -> Result<Option<Value>, Fault> {
        match (values.pop_front(), values.pop_front(), values.pop_front()) {
            (Some(Value::Nil | Value::Boolean(false)), Some(why), status) if !why.is_nil() => {
                let failure = Failure::new(self.describe_value(context, &why));
                Err(Fault::Failed(failure.with_status(status.as_ref().and_then(as_status).unwrap_or(1))))
            }
            (Some(Value::Nil | Value::Boolean(false)), _, Some(status))
                if !status.is_nil() && as_status(&status) != Some(0) =>
            {
                Err(Fault::new(as_status(&status).unwrap_or(1), ""))
            }
            (first, ..) => Ok(first.filter(|value| !value.is_nil())),
        }
    }
}

/// A whole number, or a string that spells one.
pub(in crate::script) fn as_status(value: &Value) -> Option<i32> {
    let spelled = || value.as_string()?.to_str().ok()?.trim().parse().ok();
    value.as_i32().or(value.as_f64().or_else(spelled).filter(|float| float.fract() == 0.0).map(|float| float as i32))
}
