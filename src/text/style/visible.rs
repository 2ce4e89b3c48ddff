//! Showing control characters instead of sending them to the terminal.

use std::borrow::Cow;

use super::text::Text;
use crate::os::bytes::{escape, escaped_byte};

/// `text` on one line, with each control character spelled out: `^[`, `^J`, `<U+009B>`, and `<E9>` for a stray byte.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    spell_out(text, is_control)
}

/// Like `visible`, but keeps line feeds and tabs.
pub(crate) fn visible_lines(text: &str) -> Cow<'_, str> {
    spell_out(text, |character| is_control(character) && !matches!(character, '\n' | '\t'))
}

impl Text {
    /// The text on one line, with each control character spelled out in its own style.
    pub(crate) fn visible(&self) -> Text {
        Text::from_runs(self.runs().map(|(run, style)| (visible(run), style)))
    }

    /// Like `visible`, but keeps line feeds and tabs.
    pub(crate) fn visible_lines(&self) -> Text {
        Text::from_runs(self.runs().map(|(run, style)| (visible_lines(run), style)))
    }

    /// For one line of a layout. Stray bytes are spelled out only if it has a `width`, as on a screen.
    pub(crate) fn visible_within(&self, width: usize) -> Text {
        self.spelled_out(width, &[])
    }

    /// Like `visible_within`, but keeps line feeds and tabs.
    pub(crate) fn visible_lines_within(&self, width: usize) -> Text {
        self.spelled_out(width, &['\n', '\t'])
    }

    fn spelled_out(&self, width: usize, kept: &[char]) -> Text {
        let is_kept = |character| kept.contains(&character) || (width == 0 && escaped_byte(character).is_some());
        let is_hidden = |character| is_control(character) && !is_kept(character);
        Text::from_runs(self.runs().map(|(run, style)| (spell_out(run, is_hidden), style)))
    }

    /// The text in a form that may be joined with escaped bytes.
    pub(crate) fn escaped(&self) -> Text {
        match escape(self.plain().as_bytes()) {
            Cow::Borrowed(_) => self.clone(),
            Cow::Owned(_) => Text::from_runs(self.runs().map(|(run, style)| (escape(run.as_bytes()), style))),
        }
    }
}

/// Includes Unicode's line separators, and the direction overrides, which reorder whatever follows them.
fn is_control(character: char) -> bool {
    character.is_control()
        || escaped_byte(character).is_some()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn spell_out(text: &str, is_hidden: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if !is_hidden(character) {
            shown.push(character);
        } else if let Some(byte) = escaped_byte(character) {
            shown.push_str(&format!("<{byte:02X}>"));
        } else if character.is_ascii() {
            shown.extend(['^', char::from(character as u8 ^ 0x40)]);
        } else {
            shown.push_str(&format!("<U+{:04X}>", u32::from(character)));
        }
    }
    Cow::Owned(shown)
}
