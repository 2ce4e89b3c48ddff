//! Values as JSON.

use std::borrow::Cow;

use serde::ser::{Error, Serialize, Serializer};
use serde_json::Value;

use super::Data;
use crate::os::bytes::lossy;

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Boolean(boolean) => serializer.serialize_bool(*boolean),
            Self::Integer(integer) => serializer.serialize_i64(*integer),
            Self::Unsigned(integer) => serializer.serialize_u64(*integer),
            Self::Float(float) if float.is_finite() => serializer.serialize_f64(*float),
            Self::Float(float) => Err(Error::custom(format!("JSON cannot hold the number {float}"))),
            Self::Text(text) => serializer.serialize_str(text.plain()),
            Self::Bytes(bytes) => serializer.serialize_str(&String::from_utf8_lossy(bytes)),
            Self::Opaque(what) => Err(Error::custom(format!("JSON cannot hold a {what}"))),
            Self::WithColumns(nested) => nested.0.serialize(serializer),
            Self::List(items) => serializer.collect_seq(items),
            Self::Record(fields) => serializer.collect_map(fields.iter().map(|(key, value)| (lossy(key), value))),
        }
    }
}

impl Data {
    /// One line, with keys in order.
    pub fn to_json_line(&self) -> Result<String, String> {
        serde_json::to_string(self).map_err(|error| error.to_string())
    }

    /// For a host or a client, which has seen the value as text already: what JSON cannot hold becomes null.
    pub fn to_json(&self) -> Value {
        match self {
            Self::WithColumns(nested) => nested.0.to_json(),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Record(fields) => fields.iter().map(|(key, value)| (lossy(key), value.to_json())).collect(),
            scalar => serde_json::to_value(scalar).unwrap_or_default(),
        }
    }
}

/// No integer with fewer digits is too large for 64 bits.
const SAFE_DIGITS: usize = 19;

/// Turns each integer that does not fit 64 bits into a string, since a parser would round it to a float.
pub(crate) fn quote_large_integers(json: &[u8]) -> Cow<'_, [u8]> {
    if !has_long_number(json) {
        return json.into();
    }
    let (mut quoted, mut rest) = (Vec::with_capacity(json.len() + 16), json);
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        let is_key = || after.trim_ascii_start().starts_with(b":");
        let quote: &[u8] = if is_large_integer(token) && !is_key() { b"\"" } else { b"" };
        [quote, token, quote].into_iter().for_each(|part| quoted.extend_from_slice(part));
        rest = after;
    }
    quoted.into()
}

/// A run of digits that is long enough cannot lie between two of the places that are looked at.
fn has_long_number(json: &[u8]) -> bool {
    (0..json.len()).step_by(SAFE_DIGITS).any(|at| {
        let before = json[..at].iter().rev().take_while(|byte| byte.is_ascii_digit());
        let after = json[at..].iter().take_while(|byte| byte.is_ascii_digit());
        before.count() + after.count() >= SAFE_DIGITS
    })
}

/// The length of the string or number that `json` starts with, or else 1.
fn token_length(json: &[u8]) -> usize {
    if json[0] != b'"' {
        let in_number = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'-' | b'+' | b'.' | b'e' | b'E');
        return json.iter().take_while(in_number).count().max(1);
    }
    let mut at = 1;
    while let Some(byte) = json.get(at).filter(|byte| **byte != b'"') {
        at += if *byte == b'\\' { 2 } else { 1 };
    }
    json.len().min(at + 1)
}

fn is_large_integer(token: &[u8]) -> bool {
    let digits = token.strip_prefix(b"-").unwrap_or(token);
    let is_integer = digits.len() >= SAFE_DIGITS && digits[0] != b'0' && digits.iter().all(u8::is_ascii_digit);
    is_integer && str::from_utf8(token).is_ok_and(|token| token.parse::<i64>().is_err())
}
