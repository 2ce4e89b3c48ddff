//! What a terminal can send, and the keys that readers look for.

use crate::link::{Key, KeyCode, RawEvent};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Input {
    Key(Key),
    Paste(String),
    /// The mouse, or a change of focus.
    Pointer(RawEvent),
    Report(Report),
    /// What is shown may be out of date.
    Stale,
    TimedOut,
}

/// The terminal's answer to a question.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Report {
    Position(u16, u16),
    Background(u8, u8, u8),
    Identity,
}

pub(crate) const fn plain(code: KeyCode) -> Key {
    Key { code, ctrl: false, alt: false, shift: false }
}

pub(crate) const fn ctrl(letter: char) -> Key {
    Key { ctrl: true, ..plain(KeyCode::Char(letter)) }
}

pub(crate) const CTRL_C: Key = ctrl('c');
pub(crate) const CTRL_D: Key = ctrl('d');
pub(crate) const CTRL_V: Key = ctrl('v');
pub(crate) const CTRL_Z: Key = ctrl('z');
pub(crate) const ENTER: Key = plain(KeyCode::Enter);
pub(crate) const ESCAPE: Key = plain(KeyCode::Escape);

/// The character that a key types.
pub(crate) fn typed(key: Key) -> Option<char> {
    match key {
        Key { code: KeyCode::Char(character), ctrl: false, alt: false, .. } => Some(character),
        _ => None,
    }
}
