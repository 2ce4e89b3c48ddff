//! Decides what each key does, before rustyline's own keymaps see it.

use std::time::Duration;

use rustyline::{Cmd, EditMode, EventContext, InputMode, KeyCode as Code, KeyEvent, Modifiers, Movement};
use unicode_segmentation::UnicodeSegmentation;

use super::State;
use crate::front::terminal::field::ReadOutcome;
use crate::front::terminal::keyboard::{CTRL_C, ENTER, ESCAPE, Input, clipboard_for, ctrl, plain, typed};
use crate::link::{Key, KeyCode};
use crate::os::readline::INTERRUPT_KEY;
use crate::os::stream::STDIN;

/// On a longer line, keys that come faster than anyone types are taken in bulk: painting after each is quadratic.
const BULK_LINE: usize = 512;
const BULK_GAP: Duration = Duration::from_millis(2);

/// Ctrl-_ as a console of Windows reports it, which rustyline does not know.
const SHIFTED_UNDO: KeyEvent = KeyEvent(Code::Char('_'), Modifiers::CTRL_SHIFT);

impl State {
    /// `None` leaves the key to rustyline.
    pub fn on_key(&mut self, event: KeyEvent, count: usize, context: &EventContext) -> Option<Cmd> {
        if Some(event) == INTERRUPT_KEY {
            // It may be left over from an earlier line.
            return Some(if self.shared.screen().editor_is_stopping() { Cmd::Interrupt } else { Cmd::Noop });
        }
        if let Some(command) = self.paste_key(event) {
            return Some(command);
        }
        let (key, in_command_mode) = (translate(event), is_in_command_mode(context));
        if self.sequence_rest.takes(event, count > 1) {
            return Some(Cmd::Noop);
        }
        if self.is_too_long() || (!in_command_mode && key.and_then(typed).is_some() && self.is_flooded()) {
            self.begin_capture();
        }
        if let Some(captured) = &mut self.captured {
            captured.extend(key.map(|key| Input::Key(if key == ctrl('j') { ENTER } else { key })));
            return Some(Cmd::Noop);
        }
        // A move over something with no width is not painted.
        self.cursor = context.pos().min(self.line.len());
        let had_rows = self.search.is_some() || self.offer.is_some();
        // In vi, Escape is the way to command mode, and keeps the candidate.
        let gives_up = key == Some(ctrl('g')) || (key == Some(ESCAPE) && context.mode() == EditMode::Emacs);
        if gives_up && self.undo_cycle() {
            return Some(Cmd::Complete);
        }
        if key.is_none_or(|key| key.code != KeyCode::Tab) {
            self.offer = None;
        }
        let command = key.and_then(|key| {
            self.search_key(key)
                .or_else(|| self.bound_key(key))
                .or_else(|| clipboard_for(&Input::Key(key)).map(|text| self.insert_pasted(text)))
                .or_else(|| self.refuse_yank(key, count, in_command_mode))
                .or_else(|| self.own_key(key, in_command_mode, context))
                .or_else(|| (event == SHIFTED_UNDO).then_some(Cmd::Undo(1)))
        });
        if command == Some(Cmd::Complete) && self.edit.as_ref().is_some_and(|(line, _)| !self.can_hold(line)) {
            return self.leave(ReadOutcome::Yielded);
        }
        if had_rows && command != Some(Cmd::Complete) {
            // The key itself may not paint.
            self.shared.screen().wake_editor();
        }
        command
    }

    /// Collects the keys that rustyline has read, and has it return after them.
    pub fn begin_capture(&mut self) {
        if self.captured.is_none() {
            self.captured = Some(Vec::new());
            self.sequence.clear();
            self.shared.screen().stop_editor();
        }
    }

    fn is_flooded(&self) -> bool {
        let pending = || STDIN.is_readable_within(Duration::ZERO);
        self.line.len() > BULK_LINE && self.search.is_none() && (self.painted_at.elapsed() < BULK_GAP || pending())
    }

    /// Makes `readline` return, and keeps what is typed ahead.
    pub fn leave(&mut self, outcome: ReadOutcome) -> Option<Cmd> {
        self.exit = Some(outcome);
        Some(Cmd::AcceptLine)
    }

    fn own_key(&mut self, mut key: Key, in_command_mode: bool, context: &EventContext) -> Option<Cmd> {
        use KeyCode::{Char, Down, Enter, Function, PageDown, PageUp, Right, Tab, Up};
        // In vi this is Escape and then the key. rustyline sees to that only for characters.
        let escaped = context.mode() == EditMode::Vi && key.alt && (key.ctrl || !matches!(key.code, Char(_)));
        key.alt &= !escaped;
        let (before, after) = self.line.split_at(self.cursor);
        let (on_first_row, on_last_row) = (!before.contains('\n'), !after.contains('\n'));
        let (at_end, idle) = (after.is_empty(), is_idle(key, before, after, context));
        let code = match typed(key) {
            Some('k' | '-') if in_command_mode => Up,
            Some('j' | '+') if in_command_mode => Down,
            _ => key.code,
        };
        let done = match (code, key.ctrl, key.alt) {
            _ if Key { alt: false, ..key } == CTRL_C => return self.leave(ReadOutcome::Cancelled),
            (Enter, false, _) | (Char('j'), true, _) if escaped => {
                return Some(Cmd::AcceptOrInsertLine { accept_in_the_middle: true });
            }
            (Char('/' | '?'), false, false) | (Char('r' | 's'), true, false) if in_command_mode => {
                self.begin_search();
                // Command mode would take the term's digits for a count, and only a new `readline` leaves it.
                return self.leave(ReadOutcome::Yielded);
            }
            (Char('z'), true, false) => {
                self.shared.screen().suspend(true);
                true
            }
            (Char(opener @ (']' | 'P' | '_')), false, true) if opener == ']' || context.mode() == EditMode::Emacs => {
                self.sequence_rest.expect_text();
                return Some(Cmd::Noop);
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
            _ if idle => false,
            (Function(_) | PageUp | PageDown, ..) | (Char('\\'), true, false) => false,
            _ => return None,
        };
        if !done {
            self.alert();
        }
        Some(if done { Cmd::Complete } else { Cmd::Noop })
    }
}

/// Whether an editing key of rustyline's has nothing to work on, with this text on either side of the cursor.
fn is_idle(key: Key, before: &str, after: &str, context: &EventContext) -> bool {
    use KeyCode::{Backspace, Char, Delete, Left, Right};
    let (emacs, commanding) = (context.mode() == EditMode::Emacs, is_in_command_mode(context));
    let line = context.line();
    match (key.code, key.ctrl, key.alt) {
        (Backspace | Left, ..) | (Char('b' | 'u' | 'w'), true, false) => before.is_empty(),
        (Delete | Right, ..) | (Char('k'), true, false) => after.is_empty(),
        (Char('d'), true, false) => emacs && after.is_empty() && !before.is_empty(),
        (Char('t'), true, false) => before.is_empty() || line.graphemes(true).nth(1).is_none(),
        (Char('b'), false, true) => emacs && before.is_empty(),
        (Char('f' | 'd' | 'c' | 'l' | 'u'), false, true) => emacs && after.is_empty(),
        (Char('t'), false, true) => emacs && line.chars().all(char::is_alphanumeric),
        (Char('h' | 'b' | 'B' | 'X'), false, false) => commanding && before.is_empty(),
        (Char('l' | ' ' | 'w' | 'W' | 'e' | 'E' | 'x' | 'D'), false, false) => commanding && after.is_empty(),
        _ => false,
    }
}

fn is_in_command_mode(context: &EventContext) -> bool {
    context.mode() == EditMode::Vi && context.input_mode() == InputMode::Command
}

pub(super) fn translate(KeyEvent(code, modifiers): KeyEvent) -> Option<Key> {
    let [ctrl, alt, shift] = [Modifiers::CTRL, Modifiers::ALT, Modifiers::SHIFT].map(|held| modifiers.contains(held));
    let shift = shift || code == Code::BackTab;
    let code = match code {
        Code::Char('@') if ctrl => KeyCode::Char(' '),
        // A console tells these apart, which a terminal cannot.
        Code::Char('H') if ctrl => return Some(Key { alt, ..plain(KeyCode::Backspace) }),
        Code::Char('I') if ctrl => return Some(Key { alt, ..plain(KeyCode::Tab) }),
        Code::Char('M') if ctrl => return Some(Key { alt, ..ENTER }),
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
