//! Stepping through history and searching it. Nothing here waits for the history file until a key asks for it.

use std::ops::Range;

use rustyline::Cmd;

use super::State;
use crate::front::terminal::keyboard::{ESCAPE, ctrl, typed};
use crate::link::{Key, KeyCode};
use crate::text::{Text, Theme};

pub(super) struct Browse {
    /// The entry that is on the line.
    at: usize,
    /// What was being typed.
    draft: String,
}

pub(super) struct Search {
    term: String,
    found: Option<usize>,
    failing: bool,
    /// The line and cursor to go back to.
    before: (String, usize),
}

impl Search {
    pub fn row(&self, theme: &Theme) -> Text {
        let (label, token) =
            if self.failing { ("failing reverse-i-search: ", "ERROR") } else { ("reverse-i-search: ", "HINT") };
        Text::styled(label, theme.style(token)) + self.term.as_str()
    }

    pub fn match_in(&self, line: &str, cursor: usize) -> Option<Range<usize>> {
        line[cursor..].starts_with(&self.term).then_some(cursor..cursor + self.term.len())
    }
}

impl State {
    /// Moves by so many entries, if there are any that way. Past the newest is the draft.
    pub fn step(&mut self, by: isize) -> bool {
        let count = self.history.len();
        let from = self.browse.as_ref().map_or(count, |browse| browse.at.min(count));
        let at = from.saturating_add_signed(by).min(count);
        if at == from {
            return false;
        }
        let draft = self.browse.take().map_or_else(|| self.line.clone(), |browse| browse.draft);
        let line = self.history.line_at(at).unwrap_or_else(|| draft.clone());
        self.browse = (at < count).then_some(Browse { at, draft });
        self.set_line(&line, line.len());
        true
    }

    pub fn begin_search(&mut self) -> bool {
        let before = (self.line.clone(), self.cursor);
        self.search = Some(Search { term: String::new(), found: None, failing: false, before });
        true
    }

    /// A key that means nothing to the search ends it, and then does what it usually does.
    pub fn search_key(&mut self, key: Key) -> Option<Cmd> {
        let mut search = self.search.take()?;
        let newest = self.history.len();
        match typed(key) {
            Some(character) => {
                search.term.push(character);
                self.seek(search.found.unwrap_or(newest), true, false, &mut search);
            }
            None if key.code == KeyCode::Backspace => {
                search.term.pop();
                self.seek(newest, true, false, &mut search);
            }
            None if key == ctrl('r') || key == ctrl('s') => {
                self.seek(search.found.unwrap_or(newest), key == ctrl('r'), true, &mut search);
            }
            None if key == ctrl('g') || key == ESCAPE => {
                self.edit = Some(search.before);
                return Some(Cmd::Complete);
            }
            None => {
                if let Some(at) = search.found {
                    let draft = self.browse.take().map_or(search.before.0, |browse| browse.draft);
                    self.browse = Some(Browse { at, draft });
                }
                return None;
            }
        }
        self.search = Some(search);
        Some(Cmd::Complete)
    }

    /// With `another`, entries that read like the present match are passed over. So is one that rustyline cannot hold.
    fn seek(&mut self, mut from: usize, backward: bool, another: bool, search: &mut Search) {
        let shown = search.found.filter(|_| another).and_then(|at| self.history.line_at(at));
        while let Some((at, offset, line)) = self.history.search(&search.term, from, backward, false) {
            if shown.as_ref() != Some(&line) && self.can_hold(&line) {
                (search.found, search.failing) = (Some(at), false);
                return self.set_line(&line, offset);
            }
            let Some(next) = at.checked_add_signed(if backward { -1 } else { 1 }) else { break };
            from = next;
        }
        search.failing = !search.term.is_empty();
        if search.failing {
            self.alert();
        }
    }
}
