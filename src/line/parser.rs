//! Builds the tree of a whole line: chains of pipelines of commands, bound as in sh.

use std::iter::Peekable;
use std::{fmt, vec};

use super::error::{ErrorKind, SyntaxError};
use super::grammar::Grammar;
use super::token::{Operator, RawEnd, Token, Word};
use super::tokens::{Start, lex_from};
use super::{MAX_LINE, join, lex, quote};

/// Pipelines joined by `&&` and `||`. A line is a list of these.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chain {
    pub first: Pipeline,
    pub rest: Vec<(Join, Pipeline)>,
    /// It ends in `&`.
    pub job: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Join {
    And,
    Or,
}

/// One or more commands joined by `|`.
pub(crate) type Pipeline = Vec<Stage>;

/// One command: at least one word, and perhaps a file for its output.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stage {
    pub words: Vec<Word>,
    pub redirect: Option<Redirect>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Redirect {
    pub file: String,
    pub append: bool,
}

impl Chain {
    /// The one command that these words make.
    pub fn of(words: Vec<Word>) -> Self {
        Self { first: vec![Stage { words, redirect: None }], rest: Vec::new(), job: false }
    }

    /// Its words, if it is one command with no operator.
    pub fn lone_command(&self) -> Option<&[Word]> {
        match &self.first[..] {
            [Stage { words, redirect: None }] if self.rest.is_empty() && !self.job => Some(words),
            _ => None,
        }
    }

    pub fn last_stage(&mut self) -> Option<&mut Stage> {
        self.rest.last_mut().map_or(&mut self.first, |(_, pipeline)| pipeline).last_mut()
    }
}

/// A line that means the same, without the `&` of a job.
impl fmt::Display for Chain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let stage = |stage: &Stage| {
            let words = match stage.words.last().is_some_and(|last| last.raw.is_some()) {
                true => stage.words.iter().map(as_typed).collect::<Vec<_>>().join(" "),
                false => join(stage.words.iter().map(|word| word.text.as_str())),
            };
            match &stage.redirect {
                Some(Redirect { file, append }) => {
                    format!("{words} {} {}", if *append { ">>" } else { ">" }, quote(file))
                }
                None => words,
            }
        };
        let pipeline = |pipeline: &Pipeline| pipeline.iter().map(stage).collect::<Vec<_>>().join(" | ");
        f.write_str(&pipeline(&self.first))?;
        self.rest.iter().try_for_each(|(join, next)| {
            write!(f, " {} {}", if *join == Join::And { "&&" } else { "||" }, pipeline(next))
        })
    }
}

/// Other quotes might make raw text begin elsewhere.
fn as_typed(word: &Word) -> String {
    match &word.raw {
        Some(RawEnd::Terminator(terminator)) => format!("{}{terminator}", word.text),
        _ => word.typed.clone().unwrap_or_else(|| word.text.clone()),
    }
}

/// Parses all the input that there is.
pub(crate) fn parse(line: &str, grammar: &impl Grammar) -> Result<Vec<Chain>, SyntaxError> {
    parse_line(line, grammar, true)
}

/// For the line of an alias, which may itself follow a `|`.
pub(crate) fn parse_after(line: &str, grammar: &impl Grammar, after_pipe: bool) -> Result<Vec<Chain>, SyntaxError> {
    if after_pipe { parse_tokens(lex_from(line, grammar, Start::AfterPipe), true) } else { parse(line, grammar) }
}

pub(super) fn parse_with_more_to_come(line: &str, grammar: &impl Grammar) -> Result<Vec<Chain>, SyntaxError> {
    parse_line(line, grammar, false)
}

fn parse_line(line: &str, grammar: &impl Grammar, input_has_ended: bool) -> Result<Vec<Chain>, SyntaxError> {
    if line.len() > MAX_LINE {
        return Err(SyntaxError::too_long());
    }
    parse_plain(line, grammar, &mut Vec::new()).map_or_else(|| parse_tokens(lex(line, grammar), input_has_ended), Ok)
}

/// Parses a line that holds nothing that the lexer would have to look at twice, as most lines do. It is built in the
/// memory of `spare`, if that is one command too.
pub(super) fn parse_plain(line: &str, grammar: &impl Grammar, spare: &mut Vec<Chain>) -> Option<Vec<Chain>> {
    let is_special =
        |byte| matches!(byte, ..b' ' | 0x7f.. | b'\'' | b'"' | b'\\' | b';' | b'&' | b'|' | b'>' | b'#' | b'{');
    if grammar.has_raw_text() || line.len() > MAX_LINE {
        return None;
    }
    if !matches!(&spare[..], [only] if only.lone_command().is_some()) {
        *spare = vec![Chain::of(Vec::new())];
    }
    let (words, mut count, mut start) = (&mut spare[0].first[0].words, 0, 0);
    for (end, byte) in line.bytes().chain([b' ']).enumerate() {
        match byte {
            b' ' if start < end => {
                if count == words.len() {
                    words.push(Word::default());
                }
                words[count].reset(&line[start..end], start);
                (count, start) = (count + 1, end + 1);
            }
            b' ' => start = end + 1,
            _ if is_special(byte) => return None,
            _ => {}
        }
    }
    words.truncate(count);
    (count > 0).then(|| std::mem::take(spare))
}

pub(super) fn parse_tokens(
    (mut tokens, open): (Vec<Token>, Option<SyntaxError>),
    input_has_ended: bool,
) -> Result<Vec<Chain>, SyntaxError> {
    let open = open.filter(|error| !(input_has_ended && error.is_open_raw_text()));
    tokens.retain(|token| !matches!(token, Token::Comment(_)));
    let chains = Parser { tokens: tokens.into_iter().peekable() }.chains();
    match (chains, open) {
        // A mistake that no further input can mend is reported at once, even before an open quote.
        (Err(error), _) if !error.is_unfinished() => Err(error),
        (_, Some(error)) => Err(error),
        (chains, None) => chains,
    }
}

struct Parser {
    tokens: Peekable<vec::IntoIter<Token>>,
}

impl Parser {
    /// Takes the next token if it is one of `wanted`, and gives its offset too.
    fn operator(&mut self, wanted: &[Operator]) -> Option<(Operator, usize)> {
        match self.tokens.next_if(|token| matches!(token, Token::Operator(found, _) if wanted.contains(found)))? {
            Token::Operator(operator, span) => Some((operator, span.start)),
            _ => None,
        }
    }

    /// Like `operator`, for those that need something after them, which may stand on a later row.
    fn infix(&mut self, wanted: &[Operator]) -> Result<Option<(Operator, usize)>, SyntaxError> {
        let Some((operator, at)) = self.operator(wanted) else { return Ok(None) };
        while self.operator(&[Operator::LineEnd]).is_some() {}
        match self.tokens.peek() {
            Some(_) => Ok(Some((operator, at))),
            None => Err(SyntaxError { kind: ErrorKind::Trailing(operator), at }),
        }
    }

    fn word(&mut self) -> Option<Word> {
        match self.tokens.next_if(|token| matches!(token, Token::Word(_)))? {
            Token::Word(word) => Some(word),
            _ => None,
        }
    }

    fn chains(mut self) -> Result<Vec<Chain>, SyntaxError> {
        let mut chains = Vec::new();
        loop {
            while self.operator(&[Operator::Semicolon, Operator::LineEnd]).is_some() {}
            if self.tokens.peek().is_none() {
                return Ok(chains);
            }
            let first = self.pipeline()?;
            let mut rest = Vec::new();
            while let Some((operator, _)) = self.infix(&[Operator::And, Operator::Or])? {
                rest.push((if operator == Operator::And { Join::And } else { Join::Or }, self.pipeline()?));
            }
            chains.push(Chain { first, rest, job: self.operator(&[Operator::Job]).is_some() });
        }
    }

    fn pipeline(&mut self) -> Result<Pipeline, SyntaxError> {
        let mut stages = vec![self.stage()?];
        while self.infix(&[Operator::Pipe])?.is_some() {
            stages.push(self.stage()?);
        }
        Ok(stages)
    }

    fn stage(&mut self) -> Result<Stage, SyntaxError> {
        if let Some(Token::Operator(operator, span)) = self.tokens.peek() {
            return Err(SyntaxError { kind: ErrorKind::NoCommand(*operator), at: span.start });
        }
        let mut stage = Stage { words: Vec::new(), redirect: None };
        // After a terminator the command may still be redirected, but a word begins the next.
        let mut is_terminated = false;
        loop {
            if !is_terminated && let Some(word) = self.word() {
                stage.words.push(word);
            } else if !is_terminated && self.operator(&[Operator::Terminator]).is_some() {
                is_terminated = true;
            } else if let Some((operator, at)) = self.infix(&[Operator::Write, Operator::Append])? {
                let file = self.word().ok_or(SyntaxError { kind: ErrorKind::NoFile(operator), at })?;
                let redirect = Redirect { file: file.text, append: operator == Operator::Append };
                if stage.redirect.replace(redirect).is_some() {
                    return Err(SyntaxError { kind: ErrorKind::SecondRedirect, at });
                }
            } else {
                return Ok(stage);
            }
        }
    }
}
