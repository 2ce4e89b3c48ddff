//! Splits a line into words, operators and comments. Unfinished input still yields its tokens.

use super::MAX_BRACES;
use super::error::{ErrorKind, SyntaxError};
use super::token::{Operator, Quote, Token, Word};

/// The tokens of `line`, and the first thing that is wrong with them.
pub(crate) fn lex(line: &str) -> (Vec<Token>, Option<SyntaxError>) {
    let mut lexer = Lexer { line, at: 0, error: None };
    let mut tokens = Vec::new();
    while let Some(next) = lexer.peek() {
        let start = lexer.at;
        if let Some(operator) = lexer.operator() {
            tokens.push(Token::Operator(operator, start..lexer.at));
        } else if next.is_whitespace() {
            lexer.at += next.len_utf8();
        } else if next == '#' {
            lexer.at += lexer.rest().find('\n').unwrap_or(lexer.rest().len());
            tokens.push(Token::Comment(start..lexer.at));
        } else if !lexer.join_lines(false) {
            tokens.push(Token::Word(lexer.word()));
        }
    }
    (tokens, lexer.error)
}

/// Whether a backslash before `character` is an escape, outside quotes.
pub(super) fn is_escapable(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\'' | '"' | '\\' | ';' | '&' | '|' | '>' | '#' | '{' | '!')
}

struct Lexer<'a> {
    line: &'a str,
    at: usize,
    error: Option<SyntaxError>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn take_if(&mut self, wanted: impl FnOnce(char) -> bool) -> Option<char> {
        self.peek().filter(|&next| wanted(next)).inspect(|next| self.at += next.len_utf8())
    }

    fn take(&mut self) -> Option<char> {
        self.take_if(|_| true)
    }

    fn fail(&mut self, kind: ErrorKind, at: usize) {
        self.error.get_or_insert(SyntaxError { kind, at });
    }

    fn operator(&mut self) -> Option<Operator> {
        let is_comparison = self.rest().starts_with(">=") || self.rest().starts_with(">>=");
        if is_comparison || !self.rest().starts_with([';', '\n', '&', '|', '>']) {
            return None;
        }
        let operator = Operator::ALL.into_iter().find(|operator| self.rest().starts_with(operator.symbol()))?;
        self.at += operator.symbol().len();
        Some(operator)
    }

    /// Skips a backslash and the line end after it, if they come next.
    fn join_lines(&mut self, in_word: bool) -> bool {
        let Some(join) = ["\\\n", "\\\r\n"].into_iter().find(|join| self.rest().starts_with(join)) else {
            return false;
        };
        if self.rest().len() == join.len() {
            self.fail(ErrorKind::OpenJoin { in_word }, self.at);
        }
        self.at += join.len();
        true
    }

    fn word(&mut self) -> Word {
        let start = self.at;
        let mut word = Word { literal: self.rest().starts_with(['\'', '"', '{']), ..Word::default() };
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
                    if !self.quoted(quote, &mut word.text) {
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
    fn quoted(&mut self, quote: Quote, text: &mut String) -> bool {
        while let Some(next) = self.take() {
            match next {
                _ if next == quote.mark() => return true,
                '\\' if quote == Quote::Double => text.push(self.take_if(|c| matches!(c, '"' | '\\')).unwrap_or('\\')),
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
                _ => quote = Quote::of(next).filter(|&quote| !self.quoted(quote, &mut String::new())),
            }
        }
        self.fail(ErrorKind::OpenBrace { depth, quote }, opening);
    }
}
