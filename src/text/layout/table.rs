//! Tables: aligned columns with no borders, fitted to a width.

use crate::text::style::Text;
use crate::text::theme::Theme;

const GAP: usize = 2;
/// With no width to fit, a wider cell overflows its column, or one huge value would pad every row.
const MAX_ALIGNED_WIDTH: usize = 1000;
/// Shorter than this, texts can no longer be told apart, and it is better to leave a column out.
const SHORTEST_TEXT: usize = 12;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) text: Text,
    /// Numbers are aligned on the right, and never shortened.
    pub(crate) numeric: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Align {
    Left,
    Right,
}

#[derive(Clone, Default)]
pub(crate) struct Heading {
    pub title: Text,
    pub align: Option<Align>,
    /// Its cells would mean nothing if they were shortened.
    pub whole: bool,
}

#[derive(Clone, Default)]
struct Column {
    heading: Heading,
    width: usize,
    widest_number: usize,
    has_words: bool,
}

/// The columns of a table whose rows may come in several parts. A column only ever gets wider.
#[derive(Default)]
pub(crate) struct Grid {
    columns: Vec<Column>,
    /// How many columns the last header had.
    headed: usize,
    /// How many columns all rows so far have shown, if some did not fit.
    fitting: Option<usize>,
}

impl Grid {
    pub(crate) fn add_column(&mut self, heading: Heading, width: usize) {
        let heading = Heading { title: heading.title.visible_within(width), ..heading };
        self.columns.push(Column { width: heading.title.width(), heading, ..Column::default() });
    }

    /// Makes room for a row, whose control characters have been spelled out. A `width` of 0 is unlimited.
    pub(crate) fn measure(&mut self, row: &[Cell], width: usize) {
        self.columns.resize(self.columns.len().max(row.len()), Column::default());
        for (cell, column) in row.iter().zip(&mut self.columns) {
            let cell_width = cell.text.width();
            if width > 0 || cell_width <= MAX_ALIGNED_WIDTH {
                column.width = column.width.max(cell_width);
            }
            if cell.numeric {
                column.widest_number = column.widest_number.max(cell_width);
            }
            column.has_words |= !cell.numeric && cell_width > 0;
        }
    }

    /// Lays out rows that have been measured, after a header if the columns are not those of the last one.
    pub(crate) fn lay_out(&mut self, rows: Vec<Vec<Cell>>, width: usize, theme: &Theme) -> Text {
        let widths = self.fit(width);
        if widths.len() < self.columns.len() {
            self.fitting = Some(widths.len().min(self.fitting.unwrap_or(usize::MAX)));
        }
        let has_titles = self.columns.iter().any(|column| !column.heading.title.is_empty());
        let is_new = std::mem::replace(&mut self.headed, widths.len()) != widths.len();
        let header = (has_titles && is_new).then(|| self.header(theme));
        let mut text = Text::default();
        for row in header.into_iter().chain(rows) {
            self.add_row(&mut text, row, &widths, width > 0);
        }
        text
    }

    /// The titles of the columns that did not fit.
    pub(crate) fn left_out(&self) -> Vec<&str> {
        let columns = self.columns.iter().skip(self.fitting.unwrap_or(usize::MAX));
        columns.map(|column| column.heading.title.plain()).collect()
    }

    fn header(&self, theme: &Theme) -> Vec<Cell> {
        let style = theme.style("HEADER");
        let cell = |column: &Column| Cell {
            text: Text::from_runs(column.heading.title.runs().map(|(run, own)| (run, style.overlay(own)))),
            numeric: column.widest_number > 0 && !column.has_words,
        };
        self.columns.iter().map(cell).collect()
    }

    /// The widths of as many columns as fit, from the left. The first always does.
    fn fit(&self, width: usize) -> Vec<usize> {
        if width == 0 {
            return self.columns.iter().map(|column| column.width).collect();
        }
        let (mut widths, mut used) = (Vec::new(), 0);
        for column in &self.columns {
            let is_whole = widths.is_empty() || column.heading.whole;
            let least = if is_whole { column.width } else { column.width.min(SHORTEST_TEXT).max(column.widest_number) };
            let gap = if widths.is_empty() { 0 } else { GAP };
            if !widths.is_empty() && used + gap + least > width {
                break;
            }
            widths.push(least);
            used += gap + least;
        }
        // What is spare goes to the narrowest of the shortened columns, so that as many as possible are whole.
        for _ in used..width {
            let shortened = widths.iter_mut().zip(&self.columns).filter(|(width, column)| **width < column.width);
            let Some(narrowest) = shortened.map(|(width, _)| width).min() else { break };
            *narrowest += 1;
        }
        widths
    }

    fn add_row(&self, table: &mut Text, row: Vec<Cell>, widths: &[usize], shortens: bool) {
        let mut line = Text::default();
        // Padding is written only once something follows it.
        let mut owed = 0;
        for ((Cell { mut text, numeric }, column), &width) in row.into_iter().zip(&self.columns).zip(widths) {
            let mut used = text.width();
            if shortens && used > width {
                text = text.truncate(width);
                used = text.width();
            }
            let padding = width.saturating_sub(used);
            let is_right = column.heading.align.map_or(numeric, |align| align == Align::Right);
            let (before, after) = if is_right { (padding, 0) } else { (0, padding) };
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
        table.append(&line);
        table.push_str("\n");
    }
}

/// A whole table at once.
pub(crate) fn table(header: Option<Vec<Text>>, mut rows: Vec<Vec<Cell>>, width: usize, theme: &Theme) -> Text {
    let mut grid = Grid::default();
    header.into_iter().flatten().for_each(|title| grid.add_column(Heading { title, ..Heading::default() }, width));
    for row in &mut rows {
        row.iter_mut().for_each(|cell| cell.text = cell.text.visible_within(width));
        grid.measure(row, width);
    }
    grid.lay_out(rows, width, theme)
}
