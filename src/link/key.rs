//! The names of keys, as `shell.bind` takes them and `terminal.raw` reports them.

use std::fmt;
use std::str::FromStr;

/// One key press. Its canonical form is `ctrl-alt-shift-NAME`, with only the modifiers that are held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Key {
    pub code: KeyCode,
    pub ctrl: bool,
    pub alt: bool,
    /// Never set for a character: that is in upper case instead.
    pub shift: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum KeyCode {
    Char(char),
    Function(u8),
    Enter,
    Tab,
    Escape,
    Backspace,
    Delete,
    Insert,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
}

/// The first name of each key is the canonical one.
const NAMES: [(&str, KeyCode); 19] = [
    ("space", KeyCode::Char(' ')),
    ("enter", KeyCode::Enter),
    ("tab", KeyCode::Tab),
    ("escape", KeyCode::Escape),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
    ("esc", KeyCode::Escape),
    ("return", KeyCode::Enter),
    ("page-up", KeyCode::PageUp),
    ("page-down", KeyCode::PageDown),
];

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut ctrl, mut alt, mut shift, mut name) = (false, false, false, text);
        while let Some((modifier, rest)) = name.split_once('-').filter(|(_, rest)| !rest.is_empty()) {
            match modifier.to_lowercase().as_str() {
                "ctrl" => ctrl = true,
                "alt" | "meta" => alt = true,
                "shift" => shift = true,
                _ => break,
            }
            name = rest;
        }
        let lower = name.to_lowercase();
        let function = lower.strip_prefix('f').and_then(|number| number.parse().ok()).filter(|n| (1..=24).contains(n));
        let named = NAMES.iter().find(|(known, _)| *known == lower).map(|(_, code)| *code);
        let code = match name.parse::<char>() {
            // A terminal cannot tell ctrl-a from ctrl-A.
            Ok(character) if ctrl => KeyCode::Char(character.to_ascii_lowercase()),
            Ok(character) if shift => KeyCode::Char(character.to_ascii_uppercase()),
            Ok(character) => KeyCode::Char(character),
            Err(_) => named.or(function.map(KeyCode::Function)).ok_or_else(|| {
                format!("unknown key '{text}' (write it like ctrl-g, alt-x, shift-tab, f5, up or enter)")
            })?,
        };
        Ok(Self { code, ctrl, alt, shift: shift && !matches!(code, KeyCode::Char(_)) })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (held, modifier) in [(self.ctrl, "ctrl-"), (self.alt, "alt-"), (self.shift, "shift-")] {
            if held {
                f.write_str(modifier)?;
            }
        }
        match (NAMES.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (None, KeyCode::Char(character)) => write!(f, "{character}"),
            (None, KeyCode::Function(number)) => write!(f, "f{number}"),
            (None, _) => Ok(()),
        }
    }
}
