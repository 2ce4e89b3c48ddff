//! Matches keys against the bindings of scripts.

use std::mem;

use rustyline::Cmd;

use super::State;
use crate::front::terminal::field::ReadOutcome;
use crate::front::terminal::keyboard::{ctrl, plain, typed};
use crate::link::{Key, KeyCode};

/// A key that may be part of a binding.
pub(super) struct Pressed {
    key: Key,
    /// The line and cursor that it found.
    before: (String, usize),
}

impl State {
    /// A character does its usual work at once, so it is seen and cannot be lost. A finished binding takes that back.
    pub fn bound_key(&mut self, key: Key) -> Option<Cmd> {
        let prompt = self.prompt.clone().filter(|prompt| !prompt.bindings.is_empty() && self.is_command())?;
        let mut sequence = mem::take(&mut self.sequence);
        sequence.push(Pressed { key, before: (self.line.clone(), self.cursor) });
        let pressed: Vec<_> = sequence.iter().map(|pressed| pressed.key).collect();
        for start in 0..pressed.len() {
            let mut continues = false;
            for binding in &prompt.bindings {
                let keys: Vec<_> = binding.split(' ').filter_map(|name| name.parse().ok()).map(as_sent).collect();
                if keys == pressed[start..] {
                    self.edit = Some(sequence.swap_remove(start).before);
                    return self.leave(ReadOutcome::Bound(binding.clone()));
                }
                continues |= keys.starts_with(&pressed[start..]);
            }
            if continues {
                self.sequence = sequence.split_off(start);
                return typed(key).is_none().then_some(Cmd::Noop);
            } else if pressed[start..] == [ctrl('x'), ctrl('u')] {
                return Some(Cmd::Undo(1));
            }
        }
        None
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
