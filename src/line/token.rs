//! The pieces that a line is made of.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quote {
    Single,
    Double,
}

impl Quote {
    pub(super) fn of(mark: char) -> Option<Self> {
        [Self::Single, Self::Double].into_iter().find(|quote| quote.mark() == mark)
    }

    pub fn mark(self) -> char {
        match self {
            Self::Single => '\'',
            Self::Double => '"',
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Word {
    /// The word as a command receives it: quotes and escapes are gone.
    pub text: String,
    /// How it was written, where that differs.
    pub typed: Option<String>,
    pub span: Range<usize>,
    /// It opens with a quote or a brace, so it is never an option.
    pub literal: bool,
    /// The quote that the input ended in.
    pub open: Option<Quote>,
    /// It is raw text, which ends so.
    pub raw: Option<RawEnd>,
    /// Its command follows a `|`.
    pub after_pipe: bool,
    /// A script gave it as data, so it names no command either.
    pub is_data: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum RawEnd {
    /// With its row, since its command has no terminator. At the end of an alias, what follows the alias continues it.
    Row,
    /// With its input, before the terminator came. It is continued in the same way.
    Open,
    Terminator(String),
}

impl Word {
    /// A word that was never part of a line, such as one from the process's arguments.
    pub fn given(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Makes it the bare word that stands at `start` in a line.
    pub(super) fn reset(&mut self, bare: &str, start: usize) {
        let mut text = std::mem::take(&mut self.text);
        bare.clone_into(&mut text);
        *self = Self { span: start..start + bare.len(), ..Self::given(text) };
    }

    /// A word that can only be a value.
    pub fn data(text: String) -> Self {
        Self { literal: true, is_data: true, ..Self::given(text) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Semicolon,
    LineEnd,
    And,
    Or,
    Pipe,
    Job,
    Write,
    Append,
    /// What ends raw text, which each command spells in its own way.
    Terminator,
}

impl Operator {
    /// Longer symbols come before their prefixes.
    pub(super) const ALL: [Self; 8] =
        [Self::Semicolon, Self::LineEnd, Self::And, Self::Or, Self::Pipe, Self::Job, Self::Append, Self::Write];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Semicolon | Self::Terminator => ";",
            Self::LineEnd => "\n",
            Self::And => "&&",
            Self::Or => "||",
            Self::Pipe => "|",
            Self::Job => "&",
            Self::Write => ">",
            Self::Append => ">>",
        }
    }

    pub fn redirects(self) -> bool {
        matches!(self, Self::Write | Self::Append)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Word(Word),
    Operator(Operator, Range<usize>),
    Comment(Range<usize>),
}
