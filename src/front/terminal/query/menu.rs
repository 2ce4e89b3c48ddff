//! Select lists and checkboxes, which scroll and filter.

use super::{Answer, Unanswered};
use crate::front::terminal::keyboard::{CTRL_C, ENTER, ESCAPE, Input, typed};
use crate::front::terminal::{MainLoop, field};
use crate::link::{Draft, Key, KeyCode, MenuItem, Reply};
use crate::text::{Style, Text, Theme};

/// On a tall screen, some of what came before the question stays in view.
const MAX_HEIGHT: usize = 20;

impl MainLoop {
    pub(super) fn menu(&mut self, question: &Text, items: Vec<MenuItem>, multiple: bool) -> Answer {
        self.take_keyboard();
        let (lead, mut menu) = (self.lead(question, None), Menu::new(items, multiple));
        let mut is_first = true;
        loop {
            if std::mem::take(&mut is_first) || !self.keyboard.has_more() {
                let mut screen = self.shared.screen();
                let (mut panel, geometry) = (field::panel(&lead, &menu.filter), screen.geometry());
                // One row is the help.
                menu.height =
                    geometry.rows.saturating_sub(geometry.end_of(panel.text.plain()).row + 2).clamp(1, MAX_HEIGHT);
                panel.below = menu.rows(&screen.theme);
                screen.show(panel);
            }
            match self.keyboard.next(None).ok_or(Unanswered::Dropped)? {
                Input::Key(CTRL_C) => return Err(Unanswered::Cancelled),
                Input::Key(ENTER) => {
                    let Some(picked) = menu.picked() else { continue };
                    let labels = Text::join(&", ".into(), picked.iter().map(|at| menu.items[*at].label.visible()));
                    let mut screen = self.shared.screen();
                    let answer = restyled(&labels, screen.theme.style("SELECTED"));
                    screen.settle(&(lead + answer));
                    return Ok(Reply::Picked(picked));
                }
                input => menu.apply(&input),
            }
        }
    }
}

struct Menu {
    items: Vec<MenuItem>,
    multiple: bool,
    filter: Draft,
    /// The items that pass the filter.
    shown: Vec<usize>,
    /// Positions in `shown`: the item under the cursor, if any can be picked, and the first on the screen.
    current: Option<usize>,
    top: usize,
    height: usize,
}

impl Menu {
    fn new(items: Vec<MenuItem>, multiple: bool) -> Self {
        let shown = (0..items.len()).collect();
        let preset = items.iter().position(|item| !multiple && item.checked && can_pick(item));
        let current = preset.or_else(|| items.iter().position(can_pick));
        Self { items, multiple, filter: Draft::default(), shown, current, top: 0, height: 1 }
    }

    fn picked(&self) -> Option<Vec<usize>> {
        let ticked = |at: &usize| self.items[*at].checked && !self.items[*at].separator;
        match self.multiple {
            true => Some((0..self.items.len()).filter(ticked).collect()),
            false => Some(vec![self.shown[self.current?]]),
        }
    }

    fn apply(&mut self, input: &Input) {
        let before = self.filter.text.clone();
        match input {
            Input::Key(ESCAPE) => self.filter = Draft::default(),
            Input::Key(key) if self.steer(*key) => {}
            _ => drop(field::apply(&mut self.filter, input, None)),
        }
        if self.filter.text != before {
            let term = self.filter.text.to_lowercase();
            let passes = |item: &MenuItem| {
                term.is_empty() || (!item.separator && item.label.plain().to_lowercase().contains(&term))
            };
            self.shown = (0..self.items.len()).filter(|at| passes(&self.items[*at])).collect();
            (self.current, self.top) = (self.first_of(0..self.shown.len()), 0);
        }
    }

    /// Returns whether the key moves or ticks. Any other edits the filter.
    fn steer(&mut self, key: Key) -> bool {
        use KeyCode::{Char, Down, End, Home, PageDown, PageUp, Tab, Up};
        let (at, count) = (self.current.unwrap_or(0), self.shown.len());
        if self.multiple && typed(key) == Some(' ') {
            if let Some(current) = self.current {
                self.items[self.shown[current]].checked ^= true;
            }
            return true;
        }
        let code = if key.code == Tab && key.shift { Up } else { key.code };
        let next = match (code, key.ctrl) {
            (Down | Tab, _) | (Char('n'), true) => self.first_of((at + 1..count).chain(0..at)),
            (Up, _) | (Char('p'), true) => self.first_of((at..count).chain(0..at).rev()),
            (PageDown, _) => self.first_of((at + self.height..count).chain((at..count).rev())),
            (PageUp, _) => self.first_of((0..(at + 1).saturating_sub(self.height)).rev().chain(0..count)),
            (Home, _) => self.first_of(0..count),
            (End, _) => self.first_of((0..count).rev()),
            _ => return false,
        };
        self.current = next.or(self.current);
        true
    }

    fn first_of(&self, mut positions: impl Iterator<Item = usize>) -> Option<usize> {
        positions.find(|position| can_pick(&self.items[self.shown[*position]]))
    }

    fn rows(&mut self, theme: &Theme) -> Vec<Text> {
        let (count, current) = (self.shown.len(), self.current.unwrap_or(0));
        // The cursor's neighbours stay in view, or a heading above the first item would never be seen again.
        let margin = 2.min((self.height - 1) / 2);
        let lowest = (current + margin + 1).saturating_sub(self.height);
        self.top =
            self.top.clamp(lowest, current.saturating_sub(margin).max(lowest)).min(count.saturating_sub(self.height));
        let window = self.top..count.min(self.top + self.height);
        let mut rows: Vec<_> = window.clone().map(|position| self.row(position, theme)).collect();
        let place = match window.len() {
            0 => "nothing matches; ".to_owned(),
            length if length < count => format!("{} to {} of {count}; ", window.start + 1, window.end),
            _ => String::new(),
        };
        let tick = if self.multiple { "Space ticks, " } else { "" };
        rows.push(Text::styled(
            format!("{place}arrows move, {tick}typing filters, Enter accepts"),
            theme.style("HINT"),
        ));
        rows
    }

    fn row(&self, position: usize, theme: &Theme) -> Text {
        let item = &self.items[self.shown[position]];
        if item.separator {
            return restyled(&item.label, theme.style("HEADER"));
        }
        let is_current = self.current == Some(position);
        let tick = if !self.multiple {
            ""
        } else if item.checked {
            "[x] "
        } else {
            "[ ] "
        };
        let row = Text::from(if is_current { "> " } else { "  " }) + tick + &item.label;
        match &item.disabled {
            Some(why) if why.is_empty() => restyled(&row, theme.style("DISABLED")),
            Some(why) => restyled(&(row + format!(" ({why})")), theme.style("DISABLED")),
            None if is_current => restyled(&row, theme.style("SELECTED")),
            None => row,
        }
    }
}

fn can_pick(item: &MenuItem) -> bool {
    !item.separator && item.disabled.is_none()
}

/// `text` in `style`, except where it has a style of its own.
pub(super) fn restyled(text: &Text, style: Style) -> Text {
    let mut result = Text::default();
    text.runs().for_each(|(run, own)| result.push(run, style.overlay(own)));
    result
}
