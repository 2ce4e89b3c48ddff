//! Decides what each key does, before rustyline's own keymaps see it.

use std::mem;
use std::time::Duration;

use rustyline::{Cmd, EditMode, EventContext, InputMode, KeyCode as Code, KeyEvent, Modifiers, Movement};

use super::State;
use super::typed_ahead::capture;
use crate::os::stream::STDIN;
use crate::session::{Key, KeyCode};
use crate::terminal::field::Outcome;
use crate::terminal::keyboard::{CTRL_C, ctrl, plain, typed};

/// On a longer line, keys that come faster than anyone types are taken in bulk: painting after each is quadratic.
const BULK_LINE: usize = 512;
const BULK_GAP: Duration = Duration::from_millis(2);

impl State {
    /// `None` leaves the key to rustyline.
    pub fn on_key(&mut self, event: KeyEvent, context: &EventContext) -> Option<Cmd> {
        let key = translate(event);
        let in_command_mode = context.mode() == EditMode::Vi && context.input_mode() == InputMode::Command;
        if self.captured.is_none() && !in_command_mode && key.and_then(typed).is_some() && self.is_flooded() {
            self.captured = Some(Vec::new());
            self.shared.screen().evict_editor();
        }
        if let Some(captured) = &mut self.captured {
            capture(captured, &mut self.in_paste, event);
            return Some(Cmd::Noop);
        }
        // A move over something with no width is not painted.
        self.cursor = context.pos().min(self.line.len());
        self.in_paste = event.0 == Code::BracketedPasteStart;
        let had_rows = self.search.is_some() || self.offer.is_some();
        if key.is_none_or(|key| key.code != KeyCode::Tab) {
            self.offer = None;
        }
        let command = key.and_then(|key| {
            self.search_key(key).or_else(|| self.bound_key(key)).or_else(|| self.own_key(key, in_command_mode, context))
        });
        if self.in_paste {
            self.search = None;
        }
        if had_rows && command != Some(Cmd::Complete) {
            // The key itself may not paint.
            self.shared.screen().ring_editor();
        }
        command
    }

    fn is_flooded(&self) -> bool {
        let pending = || STDIN.is_readable_within(Duration::ZERO);
        self.line.len() > BULK_LINE && self.search.is_none() && (self.painted_at.elapsed() < BULK_GAP || pending())
    }

    fn bound_key(&mut self, key: Key) -> Option<Cmd> {
        let prompt = self.prompt.clone().filter(|prompt| !prompt.bindings.is_empty() && self.is_command())?;
        let begun = mem::take(&mut self.sequence);
        let pressed = [&begun[..], &[key]].concat();
        let mut continues = false;
        for binding in &prompt.bindings {
            let keys: Vec<_> = binding.split(' ').filter_map(|name| name.parse().ok()).map(as_sent).collect();
            if keys == pressed {
                self.exit = Some(Outcome::Bound(binding.clone()));
                return Some(Cmd::AcceptLine);
            }
            continues |= keys.starts_with(&pressed);
        }
        if continues {
            self.sequence = pressed;
            return Some(Cmd::Noop);
        }
        // No binding after all: the keys that were held back do what they usually do, as far as one command can.
        match (&begun[..], pressed.iter().map(|key| typed(*key)).collect::<Option<String>>()) {
            ([], _) => None,
            (_, Some(text)) => Some(Cmd::Insert(1, text)),
            _ if pressed == [ctrl('x'), ctrl('u')] => Some(Cmd::Undo(1)),
            _ => self.bound_key(key),
        }
    }

    fn own_key(&mut self, key: Key, in_command_mode: bool, context: &EventContext) -> Option<Cmd> {
        use KeyCode::{Backspace, Char, Delete, Down, Enter, Function, Left, PageDown, PageUp, Right, Tab, Up};
        let (before, after) = self.line.split_at(self.cursor);
        let (on_first_row, on_last_row) = (!before.contains('\n'), !after.contains('\n'));
        let (at_start, at_end) = (before.is_empty(), after.is_empty());
        let code = match typed(key) {
            Some('k' | '-') if in_command_mode => Up,
            Some('j' | '+') if in_command_mode => Down,
            Some(_) => return None,
            None => key.code,
        };
        let done = match (code, key.ctrl, key.alt) {
            _ if key == CTRL_C => {
                self.exit = Some(Outcome::Cancelled);
                return Some(Cmd::AcceptLine);
            }
            (Char('z'), true, false) => {
                self.shared.screen().suspend(true);
                true
            }
            (Enter, false, true) => return Some(Cmd::Newline),
            (Tab, false, false) => self.complete(key.shift),
            (Up, false, false) if on_first_row => self.step(-1),
            (Down, false, false) if on_last_row => self.step(1),
            (Char('p'), true, false) => self.step(-1),
            (Char('n'), true, false) => self.step(1),
            (Char('<'), false, true) => self.step(isize::MIN),
            (Char('>'), false, true) => self.step(isize::MAX),
            (Char('r' | 's'), true, false) => self.begin_search(),
            (Right, false, false) | (Char('f'), true, false) if at_end => {
                if self.paint.shows_hint && context.hint_text().is_some() {
                    return Some(Cmd::CompleteHint);
                }
                false
            }
            (Char('f'), true, false) => return Some(Cmd::Move(Movement::ForwardChar(1))),
            (Backspace | Left, ..) | (Char('b' | 'u' | 'w'), true, false) if at_start => false,
            (Delete | Right, ..) | (Char('k'), true, false) if at_end => false,
            (Function(_) | PageUp | PageDown, ..) | (Char('\\'), true, false) => false,
            _ => return None,
        };
        if !done {
            self.alert();
        }
        Some(if done { Cmd::Complete } else { Cmd::Noop })
    }
}

/// The key that a terminal sends for this one: some cannot be told apart.
fn as_sent(key: Key) -> Key {
    let code = match key.code {
        KeyCode::Char('h') if key.ctrl => KeyCode::Backspace,
        KeyCode::Char('i') if key.ctrl => KeyCode::Tab,
        KeyCode::Char('m') if key.ctrl => KeyCode::Enter,
        KeyCode::Char('[') if key.ctrl => KeyCode::Escape,
        KeyCode::Char('@') if key.ctrl => return Key { alt: key.alt, ..ctrl(' ') },
        _ => return key,
    };
    Key { alt: key.alt, ..plain(code) }
}

pub(super) fn translate(KeyEvent(code, modifiers): KeyEvent) -> Option<Key> {
    let [ctrl, alt, shift] = [Modifiers::CTRL, Modifiers::ALT, Modifiers::SHIFT].map(|held| modifiers.contains(held));
    let shift = shift || code == Code::BackTab;
    let code = match code {
        Code::Char('@') if ctrl => KeyCode::Char(' '),
        Code::Char(character) if ctrl => KeyCode::Char(character.to_ascii_lowercase()),
        Code::Char(character) => KeyCode::Char(character),
        Code::F(number) => KeyCode::Function(number),
        Code::Enter => KeyCode::Enter,
        Code::Tab | Code::BackTab => KeyCode::Tab,
        Code::Esc => KeyCode::Escape,
        Code::Backspace => KeyCode::Backspace,
        Code::Delete => KeyCode::Delete,
        Code::Insert => KeyCode::Insert,
        Code::Up => KeyCode::Up,
        Code::Down => KeyCode::Down,
        Code::Left => KeyCode::Left,
        Code::Right => KeyCode::Right,
        Code::Home => KeyCode::Home,
        Code::End => KeyCode::End,
        Code::PageUp => KeyCode::PageUp,
        Code::PageDown => KeyCode::PageDown,
        _ => return None,
    };
    Some(Key { code, ctrl, alt, shift })
}
