//! The pager: a long text on a screen of its own, with search.

use regex::{Regex, RegexBuilder};

use super::{Answer, Unanswered};
use crate::front::terminal::MainLoop;
use crate::front::terminal::field::{self, ReadOutcome};
use crate::front::terminal::keyboard::{CTRL_C, ESCAPE, Input};
use crate::front::terminal::screen::{Feature, Mode, Screen, ScreenUser};
use crate::link::{Draft, Key, KeyCode, Reply};
use crate::text::{ColorDepth, Style, Text};

impl MainLoop {
    pub(super) fn page(&mut self, text: &Text) -> Answer {
        // Colours that came as escape codes are kept, and no other code reaches the terminal.
        let lines = Text::from_ansi_tabs(&text.ansi(ColorDepth::TrueColor), Some(8)).lines();
        let mut pager = Pager { lines: lines.iter().map(Text::visible).collect(), ..Pager::default() };
        if self.shared.screen().dumb {
            self.shared.screen().settle(&Text::join(&"\n".into(), pager.lines));
            return Ok(Reply::Ok);
        }
        self.take_keyboard();
        self.shared.screen().lend(ScreenUser::Pager);
        self.shared.screen().set_modes(Mode::Keys, &[Feature::Paste, Feature::FullScreen]);
        let answer = loop {
            pager.draw(&mut self.shared.screen());
            match self.keyboard.next(None) {
                None => break Err(Unanswered::Dropped),
                Some(Input::Key(CTRL_C)) => break Err(Unanswered::Cancelled),
                Some(input) if pager.typing.is_some() => pager.type_search(&input),
                Some(Input::Key(key)) if key == ESCAPE || matches!(key.code, KeyCode::Char('q' | 'Q')) => {
                    break Ok(Reply::Ok);
                }
                Some(Input::Key(key)) => pager.obey(key),
                Some(_) => {}
            }
        };
        let mut screen = self.shared.screen();
        // A terminal with no second screen goes on from the last row.
        screen.send("\r\x1b[K");
        screen.set_modes(Mode::Keys, &[]);
        screen.take_back();
        answer
    }
}

#[derive(Default)]
struct Pager {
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
    fn obey(&mut self, key: Key) {
        use KeyCode::{Char, Down, End, Enter, Home, PageDown, PageUp, Up};
        self.notice = None;
        let (top, page) = (self.top, self.height);
        self.top = match (key.code, key.ctrl) {
            (Down | Enter | Char('j'), _) | (Char('n'), true) => top + 1,
            (Up | Char('k'), _) | (Char('p'), true) => top.saturating_sub(1),
            (PageDown | Char(' ' | 'f'), _) => top + page,
            (PageUp | Char('b'), _) => top.saturating_sub(page),
            (Char('d'), _) => top + page.div_ceil(2),
            (Char('u'), _) => top.saturating_sub(page.div_ceil(2)),
            (Home | Char('g' | '<'), _) => 0,
            (End | Char('G' | '>'), _) => self.rows.len(),
            (Char('/'), _) => return self.typing = Some(Draft::default()),
            (Char('n'), _) => return self.find(self.found.map_or(top, |row| row + 1)..self.rows.len()),
            (Char('N'), _) => return self.find((0..self.found.unwrap_or(top)).rev()),
            _ => return,
        };
        self.found = None;
    }

    fn type_search(&mut self, input: &Input) {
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
                self.find((self.top..self.rows.len()).chain(0..self.top));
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

    fn fit(&mut self, width: usize, height: usize) {
        if self.width != width {
            let line = self.rows.get(self.top).map_or(0, |(line, _)| *line);
            self.rows.clear();
            for (number, text) in self.lines.iter().enumerate() {
                let rows = if text.is_empty() { vec![Text::default()] } else { text.wrap(width, 0) };
                self.rows.extend(rows.into_iter().map(|row| (number, row)));
            }
            (self.top, self.found) = (self.rows.partition_point(|(number, _)| *number < line), None);
        }
        (self.width, self.height) = (width, height);
        self.top = self.top.min(self.rows.len().saturating_sub(height));
    }

    fn draw(&mut self, screen: &mut Screen) {
        let geometry = screen.geometry();
        self.fit(geometry.columns, geometry.rows.saturating_sub(1).max(1));
        let mut frame = String::new();
        for offset in 0..self.height {
            frame += &format!("\x1b[{}H\x1b[K", offset + 1);
            let Some((_, row)) = self.rows.get(self.top + offset) else { continue };
            let matches = self.pattern.iter().flat_map(|pattern| pattern.find_iter(row.plain()));
            let spans: Vec<_> = matches.map(|found| found.range()).collect();
            frame += &row.restyle(&spans, screen.theme.style("MATCH")).ansi(screen.depth);
        }
        let (last, total) = (self.rows.len().min(self.top + self.height), self.rows.len());
        let footer = match &self.typing {
            Some(draft) => Text::from(format!("/{}", draft.text)).visible(),
            None => {
                let help = self.notice.unwrap_or("Space goes on, / searches, q quits");
                let end = if last == total { " (end)" } else { "" };
                Text::styled(format!(" {}-{last} of {total}{end}: {help} ", self.top + 1), Style::parse("inverse"))
            }
        };
        frame += &format!("\x1b[{}H\x1b[K{}", self.height + 1, footer.truncate(geometry.width()).ansi(screen.depth));
        screen.send(&frame);
    }
}
