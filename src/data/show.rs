//! Lays a value out for people: a scalar on a line, a list by items, a record by keys, a list of records as a table.

use super::Data;
use super::column::Column;
use super::table::{Fields, Table, columns_of};
use crate::os::bytes;
use crate::text::{self, Cell, Text, Theme};

/// How far a nested value stands in from its key.
const INDENT: &str = "  ";

/// A terminal that cuts nothing. A width of 0 would not do, since that also changes how a text is spelled.
const AMPLE_WIDTH: usize = u32::MAX as usize;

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
            Self::Record(fields) => show_record(fields, columns, width, theme, Self::show),
            scalar => {
                let mut line = scalar.inline();
                if !line.plain().ends_with('\n') {
                    line.push_str("\n");
                }
                line
            }
        }
    }

    /// As `show`, but nothing is cut: a table that does not fit becomes a block for each record.
    pub fn show_expanded(&self, columns: &[Column], width: usize, theme: &Theme) -> Text {
        let block = |fields: &Fields| show_record(fields, columns, width, theme, Self::show_expanded);
        if let Self::Record(fields) = self {
            return block(fields);
        }
        let Some(records) = self.records() else { return self.show(columns, width, theme) };
        let table = self.show(columns, width, theme);
        if table == self.show(columns, if width == 0 { 0 } else { AMPLE_WIDTH }, theme) {
            return table;
        }
        Text::join(&"\n".into(), records.into_iter().map(block))
    }

    /// A nested value, and the columns that it has of its own.
    fn and_columns(&self) -> (&Self, &[Column]) {
        match self {
            Self::WithColumns(nested) => (&nested.0, &nested.1),
            plain => (plain, &[]),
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
        self.inline_in(&[])
    }

    fn inline_in(&self, columns: &[Column]) -> Text {
        let bracketed = |value: &Self, text: Text| match value.and_columns().0 {
            Self::List(_) => Text::from("[") + text + Text::from("]"),
            Self::Record(_) => Text::from("{") + text + Text::from("}"),
            _ => text,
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
            Self::WithColumns(nested) => nested.0.inline_in(&nested.1),
            Self::List(items) => {
                Text::join(&comma(), items.iter().map(|item| bracketed(item, item.inline_in(columns))))
            }
            Self::Record(fields) => {
                let field = |column: Column| {
                    let value = column.value_in(fields)?;
                    Some(Text::from(format!("{}: ", column.title())) + bracketed(value, column.text_of(value)))
                };
                Text::join(&comma(), columns_of(&[fields], columns).into_iter().filter_map(field))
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

type Show = fn(&Data, &[Column], usize, &Theme) -> Text;

/// Nothing is cut here, unless `show_nested` does it: a record is how one looks at a single thing in full.
fn show_record(fields: &Fields, columns: &[Column], width: usize, theme: &Theme, show_nested: Show) -> Text {
    let (mut rows, mut nested) = (Vec::new(), Vec::new());
    for column in columns_of(&[fields], columns) {
        let Some(value) = column.value_in(fields) else { continue };
        let (inner, own_columns) = value.and_columns();
        let is_nested = inner.fields().is_some_and(|fields| !fields.is_empty()) || inner.records().is_some();
        let cell = |text: Text| Cell { text: text.visible_within(width), numeric: false };
        let key = cell(Text::styled(column.title(), theme.style("PARAMETER")));
        rows.push(vec![key, if is_nested { Cell::default() } else { cell(column.text_of(value)) }]);
        nested.push(is_nested.then_some((inner, own_columns)));
    }
    let inner_width = if width == 0 { 0 } else { width.saturating_sub(INDENT.len()).max(1) };
    let rows = text::table(None, rows, 0, theme).lines().into_iter().zip(nested).flat_map(|(row, nested)| {
        let inner = nested.map(|(value, own)| show_nested(value, own, inner_width, theme).lines()).unwrap_or_default();
        [row]
            .into_iter()
            .chain(inner.into_iter().map(|line| if line.is_empty() { line } else { Text::from(INDENT) + line }))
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
