//! The line grammar: pure functions from text to words and operators, with byte spans.
//!
//! [`lex`] never fails, so highlighting and completion use it on half-typed input. [`parse`] builds on it and is
//! strict, for running. [`quote`] is its inverse for one word. A [`Grammar`] says which commands take raw text.

mod error;
mod gather;
mod grammar;
mod lexer;
mod parser;
mod quote;
mod terminator;
#[cfg(test)]
mod tests;
mod token;
mod tokens;

pub(crate) use error::SyntaxError;
pub(crate) use gather::{Gatherer, is_unfinished, parse_row};
pub(crate) use grammar::{Expected, Grammar, Plain};
pub(crate) use lexer::is_windows_path;
pub(crate) use parser::{Chain, Join, Redirect, Stage, parse, parse_after};
pub(crate) use quote::{escape, join, join_as_given, quote, quote_open};
pub(crate) use terminator::Terminator;
pub(crate) use token::{Operator, Quote, RawEnd, Token, Word};
pub(crate) use tokens::{commands, lex};

/// The longest line, in bytes.
pub(crate) const MAX_LINE: usize = 1 << 20;

/// The deepest nesting of braces in a word.
const MAX_BRACES: usize = 200;
