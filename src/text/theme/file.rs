//! JLine's `.nanorctheme` files, and the nano-style colour lists in them.

use super::Theme;
use crate::text::style::{Layer, Patch, Style, parse_attribute, parse_color, visible};

impl Theme {
    /// Reads a theme file. Whatever cannot be read becomes a `file:line: why` warning, and the rest works.
    pub(crate) fn parse(source: &str, file_name: &str) -> (Theme, Vec<String>) {
        let mut theme = Theme::default();
        let mut warnings = Vec::new();
        for (number, line) in meaningful_lines(source) {
            let mut warn = |why: String| warnings.push(warning(file_name, number, &why));
            match split_word(line) {
                (name, "") => warn(format!("`{name}` has no style")),
                (name, rules) if name.starts_with(['+', '$']) => {
                    theme.rules.insert(name.to_owned(), rules.to_owned());
                }
                (name, _) if !is_name(name) => warn(format!("`{name}` is not a token name")),
                (name, other) if is_reference(other) => {
                    theme.set(name, &format!(".{other}"));
                }
                (name, list) => theme.set_style(name, parse_color_list(list, &mut warn)),
            }
        }
        (theme, warnings)
    }
}

/// The trimmed lines that are neither blank nor comments, with their numbers.
pub(crate) fn meaningful_lines(source: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(source.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

pub(crate) fn warning(file_name: &str, line: usize, why: &str) -> String {
    format!("{file_name}:{line}: {}", visible(why))
}

/// The first word, without the colon that may end it, and the rest.
pub(crate) fn split_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (word.strip_suffix(':').unwrap_or(word), rest.trim_start())
}

/// Whether `word` is written as a token is: `NUMBER`, `DOC_COMMENT`.
pub(crate) fn is_token(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
        && word.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'))
}

fn is_name(word: &str) -> bool {
    word.chars().all(|character| character.is_alphanumeric() || matches!(character, '_' | '-' | '.'))
}

/// Reads `bold,red,blue`: attributes stand anywhere, and the other items are the foreground, then the background.
pub(crate) fn parse_color_list(list: &str, warn: &mut dyn FnMut(String)) -> Style {
    let mut layers = [Layer::Foreground, Layer::Background].into_iter();
    let mut style = Style::default();
    for item in list.split(',').map(str::trim) {
        let name = item.to_ascii_lowercase();
        if let Some(attribute) = parse_attribute(&name) {
            style = attribute.apply(style);
            continue;
        }
        match (layers.next(), parse_color(&name)) {
            (Some(layer), Some(color)) => style = Patch::color(layer, color).apply(style),
            _ if item.is_empty() => {}
            (None, Some(_)) => warn(format!("`{item}` is a third colour; a style has two")),
            (_, None) => warn(format!("`{item}` is neither a colour nor an attribute")),
        }
    }
    style
}

/// Whether `word` names another token rather than, say, `RED` or `BOLD`.
pub(crate) fn is_reference(word: &str) -> bool {
    is_token(word) && Style::parse(word).is_plain() && parse_color(&word.to_ascii_lowercase()).is_none()
}
