//! Builds the tree of a whole line: chains of pipelines of commands, bound as in sh.

use std::iter::Peekable;
use std::{fmt, vec};

use super::error::{ErrorKind, SyntaxError};
use super::{MAX_LINE, Operator, Token, Word, join, lex, quote};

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
            let words = join(stage.words.iter().map(|word| word.text.as_str()));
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

pub(crate) fn parse(line: &str) -> Result<Vec<Chain>, SyntaxError> {
    if line.len() > MAX_LINE {
        return Err(SyntaxError::too_long());
    }
    match plain_words(line) {
        Some(words) if !words.is_empty() => Ok(vec![Chain::of(words)]),
        _ => parse_tokens(line),
    }
}

/// The words of a line that holds nothing that the lexer would have to look at twice, as most lines do.
fn plain_words(line: &str) -> Option<Vec<Word>> {
    let (mut words, mut start) = (Vec::with_capacity(4), 0);
    for (end, byte) in line.bytes().chain([b' ']).enumerate() {
        match byte {
            b' ' if start < end => {
                words.push(Word { span: start..end, ..Word::given(line[start..end].to_owned()) });
                start = end + 1;
            }
            b' ' => start = end + 1,
            ..b' ' | 0x7f.. | b'\'' | b'"' | b'\\' | b';' | b'&' | b'|' | b'>' | b'#' | b'{' => return None,
            _ => {}
        }
    }
    Some(words)
}

pub(super) fn parse_tokens(line: &str) -> Result<Vec<Chain>, SyntaxError> {
    let (mut tokens, open) = lex(line);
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
        loop {
            if let Some(word) = self.word() {
                stage.words.push(word);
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
