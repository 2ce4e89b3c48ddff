//! The console's keys.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::overlay::Overlay;

/// How many lines Page Up and Page Down move.
const PAGE: usize = 5;

impl Overlay {
    pub fn press(&mut self, key: KeyEvent) {
        let is_asking = self.console.question().is_some();
        let before = self.draft.floor_char_boundary(self.cursor.saturating_sub(1));
        let after = self.draft.ceil_char_boundary(self.cursor + 1);
        self.candidates.clear();
        match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('c'), true) => {
                self.console.cancel();
                self.set_draft(String::new());
            }
            (KeyCode::Char('d'), true) if is_asking => self.console.dismiss(),
            (KeyCode::Char('d'), true) if self.draft.is_empty() => self.console.enter("exit"),
            (KeyCode::Char('`'), _) if !is_asking || !self.is_open => self.is_open = !self.is_open,
            _ if !self.is_open => {}
            (KeyCode::Char(character), false) => {
                self.draft.insert(self.cursor, character);
                self.cursor += character.len_utf8();
            }
            (KeyCode::Backspace, _) => {
                self.draft.drain(before..self.cursor);
                self.cursor = before;
            }
            (KeyCode::Delete, _) => drop(self.draft.drain(self.cursor..after)),
            (KeyCode::Left, _) => self.cursor = before,
            (KeyCode::Right, _) => self.cursor = after,
            (KeyCode::Home, _) => self.cursor = 0,
            (KeyCode::End, _) => self.cursor = self.draft.len(),
            (KeyCode::Up, _) if !is_asking => self.recall(self.recalled + 1),
            (KeyCode::Down, _) if !is_asking => self.recall(self.recalled.saturating_sub(1)),
            (KeyCode::PageUp, _) => self.scrolled = (self.scrolled + PAGE).min(self.lines.len() - 1),
            (KeyCode::PageDown, _) => self.scrolled = self.scrolled.saturating_sub(PAGE),
            (KeyCode::Tab, _) => self.console.complete(&self.draft, self.cursor),
            (KeyCode::Enter, _) => self.accept(),
            _ => {}
        }
    }

    fn accept(&mut self) {
        let is_asking = self.console.question().is_some();
        self.write_line(if is_asking { self.lead() } else { self.console.prompt() } + self.shown_draft());
        let typed = std::mem::take(&mut self.draft);
        (self.cursor, self.recalled, self.scrolled) = (0, 0, 0);
        if !is_asking {
            self.console.enter(typed);
        } else if let Err(refusal) = self.console.answer(&typed) {
            self.write_line(refusal.message().into());
        }
    }

    /// Shows the entry that is `back` entries from the end of the history, or for 0 an empty line.
    fn recall(&mut self, back: usize) {
        let entries = self.console.history().entries();
        self.recalled = back.min(entries.len());
        let entry = entries.get(entries.len() - self.recalled);
        self.set_draft(entry.map(|entry| entry.line.clone()).unwrap_or_default());
    }
}
