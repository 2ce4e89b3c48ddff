//! Records as the rows of a table.

use std::collections::BTreeSet;

use super::Data;
use super::column::{Column, Format};
use crate::text::{Cell, Grid, Heading, Text, Theme};

pub(super) type Fields = [(String, Data)];

/// A table whose records may come in several parts. A `width` of 0 is unlimited.
#[derive(Default)]
pub(crate) struct Table {
    columns: Vec<Column>,
    grid: Grid,
}

impl Table {
    /// Makes room for records, so that they line up with those that are added before them. `None` if they make no table.
    pub fn measure(&mut self, records: &[&Fields], declared: &[Column], width: usize) -> Option<Vec<Vec<Cell>>> {
        let known: BTreeSet<_> = self.columns.iter().map(|column| column.name.as_str()).collect();
        let mut new = columns_of(records, declared);
        new.retain(|column| !known.contains(column.name.as_str()));
        let filled: usize = records.iter().map(|fields| fields.len()).sum();
        // Records that share next to no keys would make a table of a size that grows with the square of the data.
        if (known.len() + new.len()).saturating_mul(records.len()) > filled.saturating_mul(50) + 10_000 {
            return None;
        }
        for column in new {
            let whole = column.format == Some(Format::Time);
            self.grid.add_column(Heading { title: column.title().into(), align: column.align, whole }, width);
            self.columns.push(column);
        }
        let row = |fields: &&Fields| self.columns.iter().map(|column| cell(fields, column, width)).collect();
        let rows: Vec<Vec<_>> = records.iter().map(row).collect();
        rows.iter().for_each(|row| self.grid.measure(row, width));
        Some(rows)
    }

    /// The rows of `records`. A header goes before them if they bring a new column.
    pub fn add(&mut self, records: &[&Fields], declared: &[Column], width: usize, theme: &Theme) -> Text {
        if let Some(rows) = self.measure(records, declared, width) {
            return self.grid.lay_out(rows, width, theme);
        }
        let line = |fields: &&Fields| Data::Record(fields.to_vec()).inline().visible_within(width);
        Text::join(&"\n".into(), records.iter().map(line).chain([Text::default()]))
    }

    /// The last line, if the width left some columns out.
    pub fn footer(&self, width: usize, theme: &Theme) -> Text {
        let left_out = self.grid.left_out();
        if left_out.is_empty() {
            return Text::default();
        }
        let note = Text::styled(format!("not shown: {}; add | expand", left_out.join(", ")), theme.style("HINT"));
        Text::join(&"\n".into(), note.wrap(width, 2).into_iter().chain([Text::default()]))
    }
}

impl Column {
    pub(super) fn title(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.name)
    }

    pub(super) fn value_in<'a>(&self, fields: &'a Fields) -> Option<&'a Data> {
        fields.binary_search_by(|(key, _)| key.cmp(&self.name)).ok().map(|at| &fields[at].1)
    }

    pub(super) fn text_of(&self, value: &Data) -> Text {
        self.format.and_then(|format| format.apply(value)).map_or_else(|| value.inline(), Text::from)
    }
}

/// The columns to show for the keys that any record has: those that are declared first, then the others by name.
pub(super) fn columns_of(records: &[&Fields], declared: &[Column]) -> Vec<Column> {
    let mut keys = BTreeSet::new();
    records.iter().for_each(|fields| keys.extend(fields.iter().map(|(key, _)| key.as_str())));
    let present = declared.iter().filter(|column| keys.remove(column.name.as_str()));
    let mut columns: Vec<_> = present.filter(|column| !column.hidden).cloned().collect();
    columns.extend(keys.into_iter().map(|key| Column { name: key.to_owned(), ..Column::default() }));
    columns
}

fn cell(fields: &Fields, column: &Column, width: usize) -> Cell {
    let Some(value) = column.value_in(fields).filter(|value| **value != Data::Null) else { return Cell::default() };
    let is_number = matches!(value, Data::Integer(_) | Data::Unsigned(_) | Data::Float(_));
    Cell {
        text: column.text_of(value).visible_within(width),
        numeric: is_number && column.format != Some(Format::Time),
    }
}
