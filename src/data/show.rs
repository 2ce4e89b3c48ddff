//! Lays a value out for people: a scalar on a line, a list by items, a record by keys, a list of records as a table.

use super::Data;
use super::column::Column;
use super::table::{Fields, Table, columns_of};
use crate::os::bytes;
use crate::text::{self, Cell, Text, Theme};

/// How far a nested value stands in from its key.
const INDENT: &str = "  ";

impl Data {
    /// Whole lines, with bytes escaped. `columns` come first and in that order; a `width` of 0 is unlimited.
    pub fn show(&self, columns: &[Column], width: usize, theme: &Theme) -> Text {
        match self {
            Self::List(items) => match self.records() {
                Some(records) => {
                    let mut table = Table::default();
                    table.add(&records, columns, width, theme) + table.footer(width, theme)
                }
                None => lines(items.iter().map(|item| item.inline().visible_lines_within(width))),
            },
            Self::Record(fields) => show_record(fields, columns, width, theme),
            scalar => {
                let mut line = scalar.inline();
                if !line.plain().ends_with('\n') {
                    line.push_str("\n");
                }
                line
            }
        }
    }

    /// The items of a list that makes a table.
    fn records(&self) -> Option<Vec<&Fields>> {
        let Self::List(items) = self else { return None };
        let records: Vec<_> = items.iter().map(Self::fields).collect::<Option<_>>()?;
        records.iter().any(|fields| !fields.is_empty()).then_some(records)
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

/// Nothing is cut here, but for a nested table: a record is how one looks at a single thing in full.
fn show_record(fields: &Fields, columns: &[Column], width: usize, theme: &Theme) -> Text {
    let (mut rows, mut nested) = (Vec::new(), Vec::new());
    for column in columns_of(&[fields], columns) {
        let Some(value) = column.value_in(fields) else { continue };
        let is_nested = value.fields().is_some_and(|fields| !fields.is_empty()) || value.records().is_some();
        let cell = |text: Text| Cell { text: text.visible_within(width), numeric: false };
        let key = cell(Text::styled(column.title(), theme.style("PARAMETER")));
        rows.push(vec![key, if is_nested { Cell::default() } else { cell(column.text_of(value)) }]);
        nested.push(is_nested.then_some(value));
    }
    let inner_width = if width == 0 { 0 } else { width.saturating_sub(INDENT.len()).max(1) };
    let rows = text::table(None, rows, 0, theme).lines().into_iter().zip(nested).flat_map(|(row, nested)| {
        let inner = nested.map(|value| value.show(&[], inner_width, theme).lines()).unwrap_or_default();
        [row].into_iter().chain(inner.into_iter().map(|line| Text::from(INDENT) + line))
    });
    lines(rows)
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
