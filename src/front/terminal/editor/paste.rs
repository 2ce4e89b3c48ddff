//! Collects a marked paste key by key. rustyline's own reader waits for ever for the end marker, deaf to Ctrl-C.

use std::mem;

use rustyline::{Cmd, KeyCode as Code, KeyEvent, Modifiers};

use super::State;
use crate::front::terminal::keyboard::{Input, PASTE_END, pasted_text};

/// Stands for an escape sequence, of which rustyline tells only that there was one.
const SEQUENCE: &str = "\x1b\u{fffd}";

impl State {
    /// `None` if the key is no part of a paste.
    pub fn paste_key(&mut self, event: KeyEvent) -> Option<Cmd> {
        let Some(bytes) = &mut self.paste else {
            if event.0 != Code::BracketedPasteStart {
                return None;
            }
            (self.paste, self.search, self.offer) = (Some(Vec::new()), None, None);
            self.sequence.clear();
            // Answered once no key is waiting. If the paste is still open then, a reader with a clock takes over.
            self.shared.screen().wake_editor();
            return Some(Cmd::Noop);
        };
        append(bytes, event);
        // A sequence that the paste leaves unfinished swallows the marker's Escape.
        if bytes.strip_suffix(&PASTE_END[1..]).is_some_and(|rest| rest.ends_with(SEQUENCE.as_bytes())) {
            bytes.insert(bytes.len() + 1 - PASTE_END.len(), PASTE_END[0]);
        }
        if !bytes.ends_with(PASTE_END) {
            return Some(Cmd::Noop);
        }
        let text = pasted_text(&mem::take(bytes));
        self.paste = None;
        Some(self.insert_pasted(text))
    }

    pub fn insert_pasted(&mut self, text: String) -> Cmd {
        let (spelled, _) = self.spell(&text, 0);
        if !self.can_hold(&(self.line.clone() + &spelled)) {
            self.begin_capture();
        }
        match &mut self.captured {
            Some(captured) => {
                captured.push(Input::Paste(text));
                Cmd::Noop
            }
            None => Cmd::Insert(1, spelled),
        }
    }
}

/// Adds the bytes that rustyline has read as this key.
fn append(bytes: &mut Vec<u8>, KeyEvent(code, modifiers): KeyEvent) {
    if modifiers.contains(Modifiers::ALT) {
        bytes.push(0x1b);
    }
    let character = match code {
        Code::BracketedPasteEnd => return bytes.extend(PASTE_END),
        Code::Char(letter @ '@'..='_') if modifiers.contains(Modifiers::CTRL) => char::from(letter as u8 & 0x1f),
        Code::Char(character) => character,
        Code::Enter => '\r',
        Code::Tab => '\t',
        Code::Backspace => '\x08',
        Code::Esc => '\x1b',
        Code::Null => char::REPLACEMENT_CHARACTER,
        _ => return bytes.extend(SEQUENCE.as_bytes()),
    };
    bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
}
