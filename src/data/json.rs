//! Values as JSON.

use serde::ser::{Error, Serialize, Serializer};
use serde_json::Value;

use super::Data;

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Boolean(boolean) => serializer.serialize_bool(*boolean),
            Self::Integer(integer) => serializer.serialize_i64(*integer),
            Self::Float(float) if float.is_finite() => serializer.serialize_f64(*float),
            Self::Float(float) => Err(Error::custom(format!("JSON cannot hold the number {float}"))),
            Self::Text(text) => serializer.serialize_str(text.plain()),
            Self::Bytes(bytes) => serializer.serialize_str(&String::from_utf8_lossy(bytes)),
            Self::Opaque(what) => Err(Error::custom(format!("JSON cannot hold a {what}"))),
            Self::List(items) => serializer.collect_seq(items),
            Self::Record(fields) => serializer.collect_map(fields.iter().map(|(key, value)| (key, value))),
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
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Record(fields) => fields.iter().map(|(key, value)| (key.clone(), value.to_json())).collect(),
            scalar => serde_json::to_value(scalar).unwrap_or_default(),
        }
    }
}
