//! Writes a word so that the parser gives it back.

use std::borrow::Cow;

use super::Quote;
use super::lexer::{is_escapable, is_windows_path};

/// Whether `character` would mean something to the parser or to history expansion at this place in a word.
fn is_special(offset: usize, character: char) -> bool {
    is_escapable(character) && (offset == 0 || !matches!(character, '>' | '#' | '{' | '!'))
}

fn is_plain(word: &str) -> bool {
    let is_path = is_windows_path(word);
    let is_itself = |(offset, character)| !is_special(offset, character) || (is_path && character == '\\');
    !word.is_empty() && word.char_indices().all(is_itself)
}

/// `word`, in quotes if it needs them.
pub(crate) fn quote(word: &str) -> Cow<'_, str> {
    if is_plain(word) {
        return word.into();
    }
    let mut quoted = quote_open(word, Quote::Single);
    quoted.extend(quoted.chars().next());
    quoted.into()
}

/// `word` after an opening quote, which is the preferred kind if that can hold it.
pub(crate) fn quote_open(word: &str, preferred: Quote) -> String {
    if preferred == Quote::Single && !word.contains('\'') {
        return format!("'{word}");
    }
    if is_windows_path(word) && !word.contains('"') {
        return format!("\"{word}");
    }
    let escaped = word.replace('\\', "\\\\").replace('"', "\\\"");
    // After a pair of empty quotes, it is not taken for a path.
    format!("{}\"{escaped}", if is_windows_path(&escaped) { "\"\"" } else { "" })
}

/// `word` with backslashes, which stays valid when more is typed after it. Only quotes can hold a line end, nothing,
/// or a space in a path of Windows.
pub(crate) fn escape(word: &str) -> Option<String> {
    if word.is_empty() || word.contains(['\n', '\r']) {
        return None;
    }
    if is_plain(word) {
        return Some(word.to_owned());
    }
    let mut escaped = String::with_capacity(word.len());
    for (offset, character) in word.char_indices() {
        if is_special(offset, character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    (!is_windows_path(&escaped) && !is_windows_path(word)).then_some(escaped)
}

/// A line that parses to exactly these words.
pub(crate) fn join<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words.into_iter().map(quote).collect::<Vec<_>>().join(" ")
}

/// Like `join`, but an option stays one, as among a process's arguments. Quotes would make it a value.
pub(crate) fn join_as_given<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let spell = |word: &'a str| match word.strip_prefix('-').map(quote) {
        Some(rest) if word != "-" => format!("-{rest}").into(),
        _ => quote(word),
    };
    words.into_iter().map(spell).collect::<Vec<_>>().join(" ")
}
