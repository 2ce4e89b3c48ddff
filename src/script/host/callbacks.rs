//! A declaration's Rust closures other than its handler, as the functions that Lua would have given.

use std::fmt::Display;
use std::rc::Rc;

use mlua::{MultiValue, Value};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::call::Call;
use super::function::{HostFunction, contained, with_call};
use super::spec::Field;
use crate::data::Data;
use crate::script::value::{Failure, convert, shapes};
use crate::script::vm::{ApiCall, Raise};

fn text(value: &Value) -> Option<String> {
    shapes::string(value).ok()
}

/// A [`Call`] takes the first two arguments for `args` and `opts`, so the first is taken off and passed beside it.
pub(super) fn with_text<R: Serialize>(
    callback: impl Fn(&mut Call, Option<&str>) -> Result<R, Failure> + 'static,
) -> Field {
    Field::Function(HostFunction::immediate(move |call| {
        let args: MultiValue = call.args.iter().skip(1).cloned().collect();
        let rest = ApiCall { runtime: call.runtime.clone(), frame: call.frame.clone(), args, name: call.name.clone() };
        with_call(&rest, |inner| callback(inner, text(call.arg(1)).as_deref()))
    }))
}

pub(super) fn described<V: ToString, D: ToString>(
    completer: impl Fn(&mut Call, &str) -> Result<Vec<(V, D)>, Failure> + 'static,
) -> Field {
    let item =
        |(value, description): (V, D)| json!({ "value": value.to_string(), "description": description.to_string() });
    with_text(move |call, prefix| {
        Ok(completer(call, prefix.unwrap_or_default())?.into_iter().map(item).collect::<Json>())
    })
}

pub(super) fn parser<R: Serialize, E: Display>(parse: impl Fn(&str) -> Result<R, E> + 'static) -> Field {
    Field::Parser(Rc::new(move |call| {
        let Some(word) = call.arg(1).as_string().and_then(|word| word.to_str().ok()) else {
            return Ok((Value::Nil, Some("it is not UTF-8".into())));
        };
        Ok(match contained(|| Ok(parse(&word))).map_err(Raise::Fail)? {
            Ok(parsed) => match Data::from_rust(&parsed) {
                // As a float it would lose digits.
                Ok((large @ Data::Unsigned(_), _)) => (convert::from_data(call.lua(), &large)?, None),
                _ => (convert::from_serde(call.lua(), &parsed)?, None),
            },
            Err(why) => (Value::Nil, Some(why.to_string())),
        })
    }))
}

pub(super) fn formatter(format: impl Fn(&Json) -> String + 'static) -> Field {
    Field::Function(HostFunction::immediate(move |call| {
        let value = convert::data(call.lua(), call.arg(1), false)?.to_json();
        contained(|| Ok(format(&value))).map_err(Raise::Fail)
    }))
}

pub(super) fn prompt(prompt: impl Fn(&mut Call, Option<&str>) -> Result<String, Failure> + 'static) -> Field {
    Field::Function(HostFunction::immediate(move |call| {
        let module = call.session().module.borrow().clone();
        with_call(call, |call| prompt(call, module.as_deref()))
    }))
}
