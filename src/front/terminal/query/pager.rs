//! The pager: a long text on a screen of its own, with search.

use regex::{Regex, RegexBuilder};

use crate::front::terminal::field::{self, ReadOutcome};
use crate::front::terminal::keyboard::{ESCAPE, Input};
use crate::front::terminal::screen::Screen;
use crate::link::{Draft, Key, KeyCode};
use crate::text::{Style, Text};

/// About how much memory a text that keeps growing may take, before its start is forgotten.
const MOST_WEIGHT: usize = 128 << 20;

/// Colours that came as escape codes are kept, and no other code reaches the terminal.
pub(super) fn visible_lines(ansi: &str) -> Vec<Text> {
    Text::from_ansi_tabs(ansi, Some(8)).lines().iter().map(Text::visible).collect()
}

/// A line is held twice: whole, and as rows.
fn weight(line: &Text) -> usize {
    2 * (line.plain().len() + 64 * (2 + line.runs().count()))
}

/// Where the reader has asked to go, beyond the text that has come.
#[derive(Clone, Copy)]
enum Goal {
    End,
    Match,
}

#[derive(Default)]
pub(super) struct Pager {
    /// More text may come.
    is_growing: bool,
    goal: Option<Goal>,
    weight: usize,
    forgotten_rows: usize,
    lines: Vec<Text>,
    /// The lines wrapped to `width`, each with the number of its line.
    rows: Vec<(usize, Text)>,
    width: usize,
    height: usize,
    top: usize,
    typing: Option<Draft>,
    pattern: Option<Regex>,
    /// The row of the latest match, which may be below `top` on the last page.
    found: Option<usize>,
    notice: Option<&'static str>,
}

impl Pager {
    pub fn new(ansi: &str, is_growing: bool) -> Self {
        let lines = visible_lines(ansi);
        Self { is_growing, weight: lines.iter().map(weight).sum(), lines, ..Self::default() }
    }

    pub fn wants_more(&self) -> bool {
        self.goal.is_some() || self.rows.len() < self.top + 3 * self.height
    }

    pub fn is_typing(&self) -> bool {
        self.typing.is_some()
    }

    /// An empty text ends the whole.
    pub fn add(&mut self, ansi: &str) {
        let (first_line, first_row) = (self.lines.len(), self.rows.len());
        self.is_growing = !ansi.is_empty();
        if self.is_growing {
            self.lines.extend(visible_lines(ansi));
            self.weight += self.lines[first_line..].iter().map(weight).sum::<usize>();
            self.wrap_from(first_line);
        }
        match self.goal {
            Some(Goal::End) => self.top = self.rows.len().saturating_sub(self.height),
            Some(Goal::Match) => self.find_ahead(first_row..self.rows.len()),
            None => {}
        }
        if self.weight > MOST_WEIGHT {
            self.forget_start();
        }
    }

    fn forget_start(&mut self) {
        // What is on the screen stays, unless a search has left it behind.
        let top_line = self.rows.get(self.top).filter(|_| self.goal.is_none()).map_or(usize::MAX, |(line, _)| *line);
        let lines = top_line.min(self.lines.len() / 4);
        let rows = self.rows.partition_point(|(line, _)| *line < lines);
        self.weight -= self.lines.drain(..lines).map(|line| weight(&line)).sum::<usize>();
        self.rows.drain(..rows);
        self.rows.iter_mut().for_each(|(line, _)| *line -= lines);
        self.forgotten_rows += rows;
        (self.top, self.found) = (self.top.saturating_sub(rows), self.found.and_then(|row| row.checked_sub(rows)));
    }

    pub fn obey(&mut self, key: Key) {
        use KeyCode::{Char, Down, End, Enter, Home, PageDown, PageUp, Up};
        (self.notice, self.goal) = (None, None);
        let (top, page) = (self.top, self.height);
        self.top = match (key.code, key.ctrl) {
            (Down | Enter | Char('j'), _) | (Char('n'), true) => top + 1,
            (Up | Char('k'), _) | (Char('p'), true) => top.saturating_sub(1),
            (PageDown | Char(' ' | 'f'), _) => top + page,
            (PageUp | Char('b'), _) => top.saturating_sub(page),
            (Char('d'), _) => top + page.div_ceil(2),
            (Char('u'), _) => top.saturating_sub(page.div_ceil(2)),
            (Home | Char('g' | '<'), _) => 0,
            (End | Char('G' | '>'), _) => {
                self.goal = Some(Goal::End);
                self.rows.len()
            }
            (Char('/'), _) => return self.typing = Some(Draft::default()),
            (Char('n'), _) => return self.find_ahead(self.found.map_or(top, |row| row + 1)..self.rows.len()),
            (Char('N'), _) => return self.find((0..self.found.unwrap_or(top)).rev()),
            _ => return,
        };
        self.found = None;
    }

    pub fn type_search(&mut self, input: &Input) {
        let Some(mut draft) = self.typing.take() else { return };
        let gives_up = |key: &Key| *key == ESCAPE || (key.code == KeyCode::Backspace && draft.text.is_empty());
        if matches!(input, Input::Key(key) if gives_up(key)) {
            return;
        }
        match field::apply(&mut draft, input, None) {
            None => self.typing = Some(draft),
            Some(ReadOutcome::Accepted) if !draft.text.is_empty() => {
                let any_case = !draft.text.contains(char::is_uppercase);
                self.pattern = RegexBuilder::new(&regex::escape(&draft.text)).case_insensitive(any_case).build().ok();
                let before = if self.is_growing { 0..0 } else { 0..self.top };
                self.find_ahead((self.top..self.rows.len()).chain(before));
            }
            Some(_) => {}
        }
    }

    fn find(&mut self, mut rows: impl Iterator<Item = usize>) {
        let Some(pattern) = &self.pattern else { return };
        match rows.find(|row| pattern.is_match(self.rows[*row].1.plain())) {
            Some(row) => (self.top, self.found) = (row, Some(row)),
            None => self.notice = Some("not found"),
        }
    }

    /// The search goes on in the text that is still to come.
    fn find_ahead(&mut self, rows: impl Iterator<Item = usize>) {
        (self.notice, self.goal) = (None, None);
        self.find(rows);
        if self.is_growing && self.notice.is_some() {
            (self.notice, self.goal) = (Some("searching"), Some(Goal::Match));
        }
    }

    fn wrap_from(&mut self, first_line: usize) {
        for (number, text) in self.lines.iter().enumerate().skip(first_line) {
            let rows = if text.is_empty() { vec![Text::default()] } else { text.wrap(self.width, 0) };
            self.rows.extend(rows.into_iter().map(|row| (number, row)));
        }
    }

    pub fn fit(&mut self, screen: &Screen) {
        let geometry = screen.geometry();
        let (width, height) = (geometry.columns, geometry.rows.saturating_sub(1).max(1));
        if std::mem::replace(&mut self.width, width) != width {
            let line = self.rows.get(self.top).map_or(0, |(line, _)| *line);
            self.rows.clear();
            self.wrap_from(0);
            (self.top, self.found) = (self.rows.partition_point(|(number, _)| *number < line), None);
        }
        self.height = height;
        self.top = self.top.min(self.rows.len().saturating_sub(height));
    }

    pub fn draw(&mut self, screen: &mut Screen) {
        self.fit(screen);
        let mut frame = String::new();
        for offset in 0..self.height {
            frame += &format!("\x1b[{}H\x1b[K", offset + 1);
            let Some((_, row)) = self.rows.get(self.top + offset) else { continue };
            let matches = self.pattern.iter().flat_map(|pattern| pattern.find_iter(row.plain()));
            let spans: Vec<_> = matches.map(|found| found.range()).collect();
            frame += &row.restyle(&spans, screen.theme.style("MATCH")).ansi(screen.depth);
        }
        let (first, total) = (self.forgotten_rows + self.top + 1, self.forgotten_rows + self.rows.len());
        let last = total.min(first + self.height - 1);
        let footer = match &self.typing {
            Some(draft) => Text::from(format!("/{}", draft.text)).visible(),
            None => {
                let help = self.notice.unwrap_or("Space goes on, / searches, q quits");
                let end = match self.is_growing {
                    true => "+",
                    false if last == total => " (end)",
                    false => "",
                };
                Text::styled(format!(" {first}-{last} of {total}{end}: {help} "), Style::parse("inverse"))
            }
        };
        frame += &format!(
            "\x1b[{}H\x1b[K{}",
            self.height + 1,
            footer.truncate(screen.geometry().width()).ansi(screen.depth)
        );
        screen.send(&frame);
    }
}
