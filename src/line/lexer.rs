//! Reads the shell's words and operators, one at a time.

use super::MAX_BRACES;
use super::error::{ErrorKind, SyntaxError};
use super::token::{Operator, Quote, Word};

/// Whether a backslash before `character` is an escape, outside quotes.
pub(super) fn is_escapable(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\'' | '"' | '\\' | ';' | '&' | '|' | '>' | '#' | '{' | '!')
}

/// Whether a word begins as only a path of Windows does: `C:\`, `\\server`, `.\`, `..\` or `~\`. There such a word has no
/// escapes, bare or in quotes, since a folder's name may be followed by a backslash.
pub(crate) fn is_windows_path(word: &str) -> bool {
    std::path::is_separator('\\')
        && match word.as_bytes() {
            [drive, b':', b'\\', ..] => drive.is_ascii_alphabetic(),
            [b'\\', b'\\', next, ..] => next.is_ascii_alphanumeric() || matches!(next, b'.' | b'?' | 0x80..),
            [b'.' | b'~', b'\\', ..] | [b'.', b'.', b'\\', ..] => true,
            _ => false,
        }
}

pub(super) struct Lexer<'a> {
    line: &'a str,
    pub at: usize,
    pub error: Option<SyntaxError>,
}

impl<'a> Lexer<'a> {
    pub fn new(line: &'a str) -> Self {
        Self { line, at: 0, error: None }
    }

    pub fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    /// What is left of the current row.
    pub fn row(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn skip_blanks(&mut self) {
        while self.take_if(|next| next.is_whitespace() && next != '\n').is_some() {}
    }

    /// The word that comes next, if one does, without reading past it.
    pub fn next_word(&self) -> Option<Word> {
        let mut ahead = Self { error: None, ..*self };
        let is_word = self.peek().is_some_and(|next| next != '#') && self.next_operator().is_none();
        (is_word && !ahead.join_lines(false)).then(|| ahead.word())
    }

    fn take_if(&mut self, wanted: impl FnOnce(char) -> bool) -> Option<char> {
        self.peek().filter(|&next| wanted(next)).inspect(|next| self.at += next.len_utf8())
    }

    fn take(&mut self) -> Option<char> {
        self.take_if(|_| true)
    }

    pub fn fail(&mut self, kind: ErrorKind, at: usize) {
        self.error.get_or_insert(SyntaxError { kind, at });
    }

    pub fn next_operator(&self) -> Option<Operator> {
        let is_comparison = self.rest().starts_with(">=") || self.rest().starts_with(">>=");
        if is_comparison || !self.rest().starts_with([';', '\n', '&', '|', '>']) {
            return None;
        }
        Operator::ALL.into_iter().find(|operator| self.rest().starts_with(operator.symbol()))
    }

    /// Skips a backslash and the line end after it, if they come next.
    pub fn join_lines(&mut self, in_word: bool) -> bool {
        let Some(join) = ["\\\n", "\\\r\n"].into_iter().find(|join| self.rest().starts_with(join)) else {
            return false;
        };
        if self.rest().len() == join.len() {
            self.fail(ErrorKind::OpenJoin { in_word }, self.at);
        }
        self.at += join.len();
        true
    }

    pub fn word(&mut self) -> Word {
        let start = self.at;
        let mut word = Word { literal: self.rest().starts_with(['\'', '"', '{']), ..Word::default() };
        let has_escapes = !is_windows_path(self.rest().strip_prefix('"').unwrap_or(self.rest()));
        if self.rest().starts_with('{') {
            self.braces();
            word.text.push_str(&self.line[start..self.at]);
        }
        loop {
            let special = |c: char| c.is_whitespace() || matches!(c, ';' | '|' | '&' | '\\' | '\'' | '"');
            let plain = self.rest().find(special).unwrap_or(self.rest().len());
            word.text.push_str(&self.rest()[..plain]);
            self.at += plain;
            match self.peek() {
                Some('\\') if !has_escapes => word.text.extend(self.take()),
                Some('\\') if self.join_lines(true) => {}
                Some('\\') => {
                    self.at += 1;
                    word.text.push(self.take_if(is_escapable).unwrap_or('\\'));
                }
                Some('&') if !self.rest().starts_with("&&") => word.text.extend(self.take()),
                next => {
                    let Some(quote) = next.and_then(Quote::of) else { break };
                    let opening = self.at;
                    self.at += 1;
                    if !self.quoted(quote, has_escapes, &mut word.text) {
                        word.open = Some(quote);
                        self.fail(ErrorKind::OpenQuote(quote), opening);
                    }
                }
            }
        }
        word.span = start..self.at;
        word.typed = (word.text.len() != word.span.len()).then(|| self.line[start..self.at].to_owned());
        word
    }

    /// Reads past the closing quote; false if the input ends first.
    fn quoted(&mut self, quote: Quote, has_escapes: bool, text: &mut String) -> bool {
        while let Some(next) = self.take() {
            match next {
                _ if next == quote.mark() => return true,
                '\\' if has_escapes && quote == Quote::Double => {
                    text.push(self.take_if(|c| matches!(c, '"' | '\\')).unwrap_or('\\'))
                }
                _ => text.push(next),
            }
        }
        false
    }

    /// Reads past the brace that matches the next character.
    fn braces(&mut self) {
        let opening = self.at;
        let (mut depth, mut quote) = (0, None);
        while let Some(next) = self.take() {
            match next {
                '{' if depth == MAX_BRACES => {
                    self.fail(ErrorKind::TooDeep, self.at - 1);
                    self.at = self.line.len();
                }
                '{' => depth += 1,
                '}' if depth == 1 => return,
                '}' => depth -= 1,
                '\\' => drop(self.take_if(is_escapable)),
                _ => quote = Quote::of(next).filter(|&quote| !self.quoted(quote, true, &mut String::new())),
            }
        }
        self.fail(ErrorKind::OpenBrace { depth, quote }, opening);
    }
}
