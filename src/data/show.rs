//! Lays a value out for people: a scalar on a line, a list by items, a record by keys, a list of records as a table.

use std::collections::BTreeSet;

use super::Data;
use crate::os::bytes;
use crate::text::{self, Cell, Grid, Text, Theme};

type Fields = [(String, Data)];

impl Data {
    /// Whole lines, with bytes escaped. `columns` come first and in that order; a `width` of 0 is unlimited.
    pub fn show(&self, columns: &[String], width: usize, theme: &Theme) -> Text {
        match self {
            Self::List(items) => match items.iter().map(Self::fields).collect::<Option<Vec<_>>>() {
                Some(records) if records.iter().any(|fields| !fields.is_empty()) => {
                    Table::default().add(&records, columns, width, theme)
                }
                _ => lines(items.iter().map(|item| item.inline().visible_lines_within(width))),
            },
            Self::Record(fields) => {
                let row = |key: &str| {
                    let cell = |text: Text| Cell { text: text.visible_within(width), numeric: false };
                    Some(vec![cell(Text::styled(key, theme.style("PARAMETER"))), cell(field(fields, key)?.inline())])
                };
                // Nothing is cut here: a record is how one looks at a single thing in full.
                text::table(None, keys(&[fields], columns).into_iter().filter_map(row).collect(), 0, theme)
            }
            scalar => {
                let mut line = scalar.inline();
                if !line.plain().ends_with('\n') {
                    line.push_str("\n");
                }
                line
            }
        }
    }

    /// An empty list counts as a record, since Lua cannot tell the two apart.
    pub fn fields(&self) -> Option<&Fields> {
        match self {
            Self::Record(fields) => Some(fields),
            Self::List(items) if items.is_empty() => Some(&[]),
            _ => None,
        }
    }

    /// The value within one cell or line, with bytes escaped.
    pub fn inline(&self) -> Text {
        let nested = |value: &Self| match value {
            Self::List(_) => Text::from("[") + value.inline() + Text::from("]"),
            Self::Record(_) => Text::from("{") + value.inline() + Text::from("}"),
            scalar => scalar.inline(),
        };
        let comma = || Text::from(", ");
        match self {
            Self::Null => "null".into(),
            Self::Boolean(boolean) => boolean.to_string().into(),
            Self::Integer(integer) => integer.to_string().into(),
            Self::Unsigned(integer) => integer.to_string().into(),
            Self::Float(float) => float_as_lua_prints_it(*float).into(),
            Self::Text(text) => text.escaped(),
            Self::Bytes(raw) => bytes::escape(raw).into_owned().into(),
            Self::Opaque(what) => format!("<{what}>").into(),
            Self::List(items) => Text::join(&comma(), items.iter().map(nested)),
            Self::Record(fields) => {
                Text::join(&comma(), fields.iter().map(|(key, value)| Text::from(format!("{key}: ")) + nested(value)))
            }
        }
    }
}

fn lines(lines: impl Iterator<Item = Text>) -> Text {
    let mut all = Text::default();
    for line in lines {
        all.append(&line);
        all.push_str("\n");
    }
    all
}

fn field<'a>(fields: &'a Fields, key: &str) -> Option<&'a Data> {
    fields.binary_search_by(|(known, _)| known.as_str().cmp(key)).ok().map(|at| &fields[at].1)
}

/// The keys that any record has: those of `columns` first, then the others by name.
fn keys<'a>(records: &[&'a Fields], columns: &[String]) -> Vec<&'a str> {
    let mut rest: BTreeSet<_> = records.iter().flat_map(|fields| fields.iter().map(|(key, _)| key.as_str())).collect();
    let first: Vec<_> = columns.iter().filter_map(|column| rest.take(column.as_str())).collect();
    first.into_iter().chain(rest).collect()
}

/// A table of records, which may come in several parts.
#[derive(Default)]
pub(crate) struct Table {
    keys: Vec<String>,
    grid: Grid,
}

impl Table {
    /// The rows of `records`. A header goes before them if they bring a new column.
    pub fn add(&mut self, records: &[&Fields], columns: &[String], width: usize, theme: &Theme) -> Text {
        let known: BTreeSet<_> = self.keys.iter().map(String::as_str).collect();
        let new: Vec<_> = keys(records, columns).into_iter().filter(|key| !known.contains(key)).collect();
        let filled: usize = records.iter().map(|fields| fields.len()).sum();
        // Records that share next to no keys would make a table of a size that grows with the square of the data.
        if (known.len() + new.len()).saturating_mul(records.len()) > filled.saturating_mul(50) + 10_000 {
            return lines(records.iter().map(|fields| Data::Record(fields.to_vec()).inline().visible_within(width)));
        }
        self.keys.extend(new.iter().map(|key| (*key).to_owned()));
        let header = (!new.is_empty()).then(|| self.keys.iter().map(|key| Text::from(key.as_str())).collect());
        let row = |fields: &&Fields| self.keys.iter().map(|key| cell(field(fields, key))).collect();
        let rows = records.iter().map(row).collect();
        self.grid.add(header, rows, width, theme)
    }
}

fn cell(value: Option<&Data>) -> Cell {
    Cell {
        text: value.filter(|value| **value != Data::Null).map(Data::inline).unwrap_or_default(),
        numeric: matches!(value, Some(Data::Integer(_) | Data::Unsigned(_) | Data::Float(_))),
    }
}

/// C's `%.14g`, with `.0` on a whole number, so that a returned number looks like a printed one.
fn float_as_lua_prints_it(float: f64) -> String {
    let scientific = format!("{float:.13e}");
    let Some((digits, exponent)) = scientific.split_once('e') else { return float.to_string().to_lowercase() };
    match exponent.parse::<i32>().unwrap_or_default() {
        -4..14 => format!("{:?}", scientific.parse::<f64>().unwrap_or(float)),
        exponent => format!("{}e{exponent:+03}", digits.trim_end_matches('0').trim_end_matches('.')),
    }
}
