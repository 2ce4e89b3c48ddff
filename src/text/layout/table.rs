//! Tables: aligned columns with no borders, fitted to a width.

use crate::text::style::Text;
use crate::text::theme::Theme;

const GAP: usize = 2;
/// With no width to fit, a wider cell overflows its column, or one huge value would pad every row.
const MAX_ALIGNED_WIDTH: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) text: Text,
    /// Numbers are aligned on the right.
    pub(crate) numeric: bool,
}

#[derive(Clone, Default)]
struct Column {
    width: usize,
    has_numbers: bool,
    has_words: bool,
}

/// The columns of a table whose rows may come in several parts. A column only ever gets wider.
#[derive(Default)]
pub(crate) struct Grid {
    columns: Vec<Column>,
}

impl Grid {
    /// Lays out the rows, each ending in a line feed. The widest columns shrink to fit `width`; 0 cuts nothing.
    pub(crate) fn add(
        &mut self,
        header: Option<Vec<Text>>,
        mut rows: Vec<Vec<Cell>>,
        width: usize,
        theme: &Theme,
    ) -> Text {
        let columns = &mut self.columns;
        let count = rows.iter().map(Vec::len).chain(header.iter().map(Vec::len)).fold(columns.len(), usize::max);
        columns.resize(count, Column::default());
        for (cell, column) in rows.iter().flat_map(|row| row.iter().zip(0..)) {
            columns[column].has_numbers |= cell.numeric;
            columns[column].has_words |= !cell.numeric && !cell.text.is_empty();
        }
        if let Some(titles) = header {
            let style = theme.style("HEADER");
            let cells = titles.iter().zip(&*columns).map(|(title, column)| Cell {
                text: Text::from_runs(title.runs().map(|(run, own)| (run, style.overlay(own)))),
                numeric: column.has_numbers && !column.has_words,
            });
            rows.insert(0, cells.collect());
        }
        for (cell, column) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(0..)) {
            cell.text = cell.text.visible_within(width);
            let cell_width = cell.text.width();
            if width > 0 || cell_width <= MAX_ALIGNED_WIDTH {
                columns[column].width = columns[column].width.max(cell_width);
            }
        }
        let mut fitted = columns.clone();
        if width > 0 {
            shrink(&mut fitted, width.saturating_sub(GAP * count.saturating_sub(1)));
        }
        let mut text = Text::default();
        for row in rows {
            text.append(&lay_out(row, &fitted, width));
            text.push_str("\n");
        }
        text
    }
}

/// A whole table at once.
pub(crate) fn table(header: Option<Vec<Text>>, rows: Vec<Vec<Cell>>, width: usize, theme: &Theme) -> Text {
    Grid::default().add(header, rows, width, theme)
}

/// Caps the widest columns so that all of them fit in `room`, leaving each at least one column.
fn shrink(columns: &mut [Column], mut room: usize) {
    let mut narrowest_first: Vec<&mut Column> = columns.iter_mut().collect();
    narrowest_first.sort_by_key(|column| column.width);
    let count = narrowest_first.len();
    for (done, column) in narrowest_first.into_iter().enumerate() {
        let share = room / (count - done);
        column.width = column.width.min(share.max(1));
        room = room.saturating_sub(column.width);
    }
}

fn lay_out(row: Vec<Cell>, columns: &[Column], width: usize) -> Text {
    let mut line = Text::default();
    // Padding is written only once something follows it.
    let mut owed = 0;
    for (Cell { mut text, numeric }, column) in row.into_iter().zip(columns) {
        let mut used = text.width();
        if width > 0 && used > column.width {
            text = text.truncate(column.width);
            used = text.width();
        }
        let padding = column.width.saturating_sub(used);
        let (before, after) = if numeric { (padding, 0) } else { (0, padding) };
        owed += before;
        if !text.is_empty() {
            line.push_str(&" ".repeat(std::mem::take(&mut owed)));
            line.append(&text);
        }
        owed += after + GAP;
    }
    let end = line.plain().trim_end_matches(' ').len();
    if end < line.plain().len() {
        line = line.byte_slice(0..end);
    }
    // There may be too many columns for even one character each.
    if width > 0 && line.width() > width { line.truncate(width) } else { line }
}
