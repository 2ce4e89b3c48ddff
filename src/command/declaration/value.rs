//! The types of values, and how typed text becomes one.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::Callback;

/// What a parameter or an option accepts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Type {
    /// Any text.
    #[default]
    String,
    /// A whole number: `42`, `-7`, `0x1f`, `1_000`.
    Integer,
    /// A whole number or a finite decimal: `2.5`, `1e3`.
    Number,
    /// `true`/`false`, `yes`/`no`, `on`/`off` or `1`/`0`.
    Boolean,
    /// A file name; `~` is expanded, and Tab completes it.
    Path,
    /// `90`, `250ms` or `1h30m`, as seconds.
    Duration,
    /// `512`, `128M` or `2GiB`, as bytes.
    Size,
    /// `2026-03-01 14:30`, RFC 3339, `yesterday` or `2h ago`, as seconds since 1970.
    Time,
    /// `key=value`, as a map. A list of them is one map.
    Pair,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Value {
    Text(String),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    List(Vec<Value>),
    /// Keys and their texts. Of a key that comes twice, the last counts.
    Pairs(Vec<(String, String)>),
    /// A default that only the script can represent.
    Script(Callback),
}

impl Value {
    /// The order of two numbers.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(b)),
            _ => self.as_float()?.partial_cmp(&other.as_float()?),
        }
    }

    pub fn as_float(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Float(float) => Some(float),
            _ => None,
        }
    }

    pub fn describe(&self) -> Json {
        match self {
            Self::Text(text) => json!(text),
            Self::Integer(integer) => json!(integer),
            Self::Float(float) => json!(float),
            Self::Boolean(boolean) => json!(boolean),
            Self::List(items) => items.iter().map(Self::describe).collect(),
            Self::Pairs(pairs) => pairs.iter().map(|(key, text)| (key.clone(), json!(text))).collect(),
            Self::Script(_) => Json::Null,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Float(float) => write!(f, "{float}"),
            Self::Boolean(boolean) => write!(f, "{boolean}"),
            Self::List(items) => f.write_str(&items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::Pairs(pairs) => {
                f.write_str(&pairs.iter().map(|(key, text)| format!("{key}={text}")).collect::<Vec<_>>().join(", "))
            }
            Self::Script(_) => f.write_str("…"),
        }
    }
}

const TOO_LARGE: &str = "is too large";

impl Type {
    pub(crate) const ALL: [Self; 9] = [
        Self::String,
        Self::Integer,
        Self::Number,
        Self::Boolean,
        Self::Path,
        Self::Duration,
        Self::Size,
        Self::Time,
        Self::Pair,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::Path => "path",
            Self::Duration => "duration",
            Self::Size => "size",
            Self::Time => "time",
            Self::Pair => "pair",
        }
    }

    pub(crate) fn is_numeric(self) -> bool {
        matches!(self, Self::Integer | Self::Number | Self::Duration | Self::Size)
    }

    pub(crate) fn duration(text: &str) -> Result<std::time::Duration, &'static str> {
        let seconds = Self::Duration.read(text)?.as_float().unwrap_or_default();
        std::time::Duration::try_from_secs_f64(seconds).map_err(|_| TOO_LARGE)
    }

    /// The error completes a sentence that begins with the text.
    pub(crate) fn read(self, text: &str) -> Result<Value, &'static str> {
        match self {
            Self::String => Ok(Value::Text(text.to_owned())),
            Self::Path => Ok(Value::Text(crate::store::expand_home(text))),
            Self::Integer => integer(text).unwrap_or(Err("is not a whole number")).map(Value::Integer),
            Self::Number => match integer(text) {
                Some(integer) => integer.map(Value::Integer),
                None => decimal(text).map(Value::Float).ok_or("is not a number"),
            },
            Self::Boolean => match text.to_lowercase().as_str() {
                "true" | "yes" | "on" | "1" => Ok(Value::Boolean(true)),
                "false" | "no" | "off" | "0" => Ok(Value::Boolean(false)),
                _ => Err("is not true or false (nor yes, no, on, off, 1 or 0)"),
            },
            Self::Duration => duration(text).ok_or("is not a duration such as 90, 250ms or 1h30m"),
            Self::Size => size(text).unwrap_or(Err("is not a size such as 512, 128M or 2GiB")).map(Value::Integer),
            Self::Time => super::time::read(text).map(|time| Value::Integer(time.as_second())),
            Self::Pair => match text.split_once('=') {
                Some((key, value)) if !key.is_empty() => Ok(Value::Pairs(vec![(key.to_owned(), value.to_owned())])),
                _ => Err("is not a pair such as key=value"),
            },
        }
    }
}

/// `text` without its underscores, if each stands between two digits.
fn ungrouped(text: &str, radix: u32) -> Option<String> {
    let is_digit = |character: char| character.is_digit(radix);
    let between_digits = |(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    text.match_indices('_').all(between_digits).then(|| text.replace('_', ""))
}

/// `None` if `text` is not written as an integer.
fn integer(text: &str) -> Option<Result<i64, &'static str>> {
    if let Ok(plain) = text.parse() {
        return Some(Ok(plain));
    }
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let hex = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    let radix = if hex.is_some() { 16 } else { 10 };
    let digits = ungrouped(hex.unwrap_or(unsigned), radix)?;
    let sign = if text.starts_with('-') { "-" } else { "" };
    (!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)))
        .then(|| i64::from_str_radix(&format!("{sign}{digits}"), radix).map_err(|_| TOO_LARGE))
}

fn decimal(text: &str) -> Option<f64> {
    ungrouped(text, 10)?.parse().ok().filter(|float: &f64| float.is_finite())
}

/// Splits the unsigned number that `text` opens with from the rest.
fn leading_number(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != '_').unwrap_or(text.len()))
}

fn duration(text: &str) -> Option<Value> {
    let (mut rest, mut milliseconds) = (text, 0.0);
    loop {
        let (number, after) = leading_number(rest);
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let scale = match unit.to_lowercase().as_str() {
            "" if number == text => 1e3,
            "ms" => 1.0,
            "s" => 1e3,
            "m" | "min" => 60e3,
            "h" => 3_600e3,
            "d" => 86_400e3,
            "w" => 604_800e3,
            _ => return None,
        };
        milliseconds += decimal(number)? * scale;
        rest = after;
        if rest.is_empty() {
            break;
        }
    }
    let seconds = milliseconds / 1e3;
    // Beyond this a float no longer counts whole seconds.
    (seconds < 2f64.powi(53))
        .then(|| if seconds.fract() == 0.0 { Value::Integer(seconds as i64) } else { Value::Float(seconds) })
}

/// `None` if `text` is not written as a size.
fn size(text: &str) -> Option<Result<i64, &'static str>> {
    let (number, unit) = leading_number(text);
    let unit = unit.trim_start().to_lowercase();
    let power = ["", "k", "m", "g", "t", "p", "e"].into_iter().position(|prefix| {
        unit.strip_prefix(prefix).is_some_and(|rest| matches!(rest, "" | "b") || (rest == "ib" && !prefix.is_empty()))
    })?;
    let scale = 1_i64 << (10 * power);
    if let Some(whole) = integer(number) {
        return Some(whole.and_then(|whole| whole.checked_mul(scale).ok_or(TOO_LARGE)));
    }
    let bytes = decimal(number).filter(|_| power > 0)? * scale as f64;
    Some(if bytes < i64::MAX as f64 { Ok(bytes.round() as i64) } else { Err(TOO_LARGE) })
}
