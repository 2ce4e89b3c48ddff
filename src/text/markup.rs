//! JLine's `@{spec text}` and Jansi's `@|spec text|@` markup.
//!
//! A first pass finds the marks and pairs them, because an opening that is never closed is ordinary text.
//! A second pass styles what lies between them.

use std::ops::Range;

use super::style::{Style, Text};
use super::theme::Theme;

const MAX_DEPTH: usize = 200;

/// Markup that nests too deeply. Any other mistake in markup stays in the text as typed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("markup is nested deeper than the limit of {MAX_DEPTH} levels")]
#[non_exhaustive]
pub struct MarkupError;

impl Text {
    /// Reads `@{spec text}` markup, taking names such as `.ERROR` from the dark theme.
    ///
    /// Add data with `+` or [`Text::styled`], so that it is never read as markup.
    ///
    /// ```
    /// use moonshell::Text;
    ///
    /// let line = Text::markup("@{bold,fg:red Careful:} ")? + "@{this} stays as it is";
    /// assert_eq!(line.plain(), "Careful: @{this} stays as it is");
    /// # Ok::<(), moonshell::MarkupError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the markup nests deeper than 200 levels.
    pub fn markup(source: &str) -> Result<Text, MarkupError> {
        markup(source, Theme::dark())
    }
}

pub(crate) fn markup(source: &str, theme: &Theme) -> Result<Text, MarkupError> {
    let mut text = Text::default();
    let mut outer_styles = Vec::new();
    let (mut style, mut done) = (Style::default(), 0);
    for Mark { bytes, kind } in find_marks(source) {
        text.push(&source[done..bytes.start], style);
        done = bytes.end;
        match kind {
            MarkKind::Escape => {}
            MarkKind::Unclosed => text.push(&source[bytes], style),
            MarkKind::Open if outer_styles.len() == MAX_DEPTH => return Err(MarkupError),
            MarkKind::Open => {
                outer_styles.push(style);
                style = style.overlay(theme.resolve(&source[bytes.start + 2..bytes.end - 1]));
            }
            MarkKind::Close => style = outer_styles.pop().unwrap_or_default(),
        }
    }
    text.push(&source[done..], style);
    Ok(text)
}

struct Mark {
    bytes: Range<usize>,
    kind: MarkKind,
}

enum MarkKind {
    /// The backslash before `{`, `}` or another backslash.
    Escape,
    /// `@{` or `@|`, the spec and its space.
    Open,
    Unclosed,
    Close,
}

fn find_marks(source: &str) -> Vec<Mark> {
    let bytes = source.as_bytes();
    let mut marks: Vec<Mark> = Vec::new();
    // For each opening that awaits its end: its place in `marks`, and what ends it.
    let mut open: Vec<(usize, &[u8])> = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let rest = &bytes[at..];
        if let [b'\\', b'{' | b'}' | b'\\', ..] = rest {
            marks.push(Mark { bytes: at..at + 1, kind: MarkKind::Escape });
            at += 2;
        } else if let Some((index, closer)) = open.pop_if(|(_, closer)| rest.starts_with(closer)) {
            marks[index].kind = MarkKind::Open;
            marks.push(Mark { bytes: at..at + closer.len(), kind: MarkKind::Close });
            at += closer.len();
        } else if let Some((length, closer)) = opening(rest) {
            open.push((marks.len(), closer));
            marks.push(Mark { bytes: at..at + length, kind: MarkKind::Unclosed });
            at += length;
        } else {
            at += 1;
        }
    }
    marks
}

/// The length of the opening that `rest` starts with, and what ends it.
fn opening(rest: &[u8]) -> Option<(usize, &'static [u8])> {
    let (closer, after): (&[u8], _) = match rest {
        [b'@', b'{', after @ ..] => (b"}", after),
        [b'@', b'|', after @ ..] => (b"|@", after),
        _ => return None,
    };
    // Stopping at the next possible mark keeps the whole scan linear.
    let spec_length = after.iter().position(|byte| b" {}|".contains(byte))?;
    (spec_length > 0 && after[spec_length] == b' ').then_some((spec_length + 3, closer))
}
