//! What can be wrong with a line, and the caret that shows where.

use super::{MAX_BRACES, Operator, Quote};
use crate::text;

/// How many characters of the line are shown on each side of the caret.
const CONTEXT: usize = 36;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ErrorKind {
    #[error("this quote is never closed")]
    OpenQuote(Quote),
    #[error("this brace is never closed")]
    OpenBrace { depth: usize, quote: Option<Quote> },
    #[error("this text lacks the '{}' that ends it", terminator.text)]
    OpenRaw { terminator: super::terminator::Terminator, awaited: Option<&'static str> },
    #[error("no line follows this backslash")]
    OpenJoin { in_word: bool },
    #[error("{} must follow '{}'", if .0.redirects() { "a file name" } else { "a command" }, .0.symbol())]
    Trailing(Operator),
    #[error("a command must come before '{}'", .0.symbol())]
    NoCommand(Operator),
    #[error("a file name must follow '{}'", .0.symbol())]
    NoFile(Operator),
    #[error("a command's output can go to one file only")]
    SecondRedirect,
    #[error("braces nest deeper than the limit of {MAX_BRACES} levels")]
    TooDeep,
    #[error("the line is longer than the limit of 1 MiB")]
    TooLong,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SyntaxError {
    pub kind: ErrorKind,
    /// The byte offset that the caret points at.
    pub at: usize,
}

impl SyntaxError {
    pub fn too_long() -> Self {
        Self { kind: ErrorKind::TooLong, at: 0 }
    }

    /// Whether more input could mend the line.
    pub fn is_unfinished(&self) -> bool {
        self.is_open_raw_text() || self.stand_in().is_some()
    }

    /// Raw text waits for its terminator while more input may come, but the end of the input ends it too.
    pub fn is_open_raw_text(&self) -> bool {
        matches!(self.kind, ErrorKind::OpenRaw { .. })
    }

    /// A short text that leaves the parser waiting for the same thing as the unfinished line does.
    pub(super) fn stand_in(&self) -> Option<String> {
        let mark = |quote: Option<Quote>| quote.map(|quote| quote.mark().to_string()).unwrap_or_default();
        match self.kind {
            ErrorKind::OpenQuote(quote) => Some(format!("_ {}", quote.mark())),
            ErrorKind::OpenBrace { depth, quote } => Some(format!("_ {}{}", "{".repeat(depth), mark(quote))),
            ErrorKind::OpenJoin { in_word } => Some(if in_word { "_ _" } else { "_ " }.to_owned()),
            ErrorKind::Trailing(operator) => Some(format!("_ {} ", operator.symbol())),
            _ => None,
        }
    }

    /// The message, then the offending row of `line` with a caret under the place.
    pub fn render(&self, line: &str) -> String {
        let message = format!("syntax error: {}", self.kind);
        let Some((before, after)) = line.split_at_checked(self.at).filter(|_| self.kind != ErrorKind::TooLong) else {
            return message;
        };
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let before = match before.char_indices().rev().nth(CONTEXT) {
            Some((cut, _)) => format!("…{}", text::visible(&before[cut..])),
            None => text::visible(before).into_owned(),
        };
        let after = match after.char_indices().nth(CONTEXT) {
            Some((cut, _)) => format!("{}…", text::visible(&after[..cut])),
            None => text::visible(after).into_owned(),
        };
        format!("{message}\n  {before}{after}\n  {}^", " ".repeat(text::width(&before)))
    }
}
