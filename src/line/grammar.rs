//! What the lexer has to be told about commands: where raw text begins, and whether `>` redirects.

use super::terminator::Terminator;
use super::token::Word;

/// What stands next in a command.
#[derive(Debug, PartialEq)]
pub(crate) enum Expected {
    /// Shell words and operators, though raw text may come later.
    Word,
    /// Nothing but those, to the command's end.
    OnlyWords,
    Raw {
        terminator: Option<Terminator>,
        /// The command is complete even if the row ends here.
        may_be_empty: bool,
    },
}

/// The commands that a line is read against. The lexer changes only its own copy.
pub(crate) trait Grammar: Clone {
    /// If not, the lexer never asks what is expected.
    fn has_raw_text(&self) -> bool;

    /// `next` is what follows `words` as the shell would read it, unless that is no word.
    fn expects(&self, words: &[Word], next: Option<&Word>) -> Expected;

    fn redirects(&self, words: &[Word]) -> bool;

    /// Takes on the effect of a whole command on the later ones: a switch of module.
    fn follow(&mut self, words: &[Word]);
}

/// The grammar in which no command is special.
#[derive(Clone)]
pub(crate) struct Plain;

impl Grammar for Plain {
    fn has_raw_text(&self) -> bool {
        false
    }

    fn expects(&self, _: &[Word], _: Option<&Word>) -> Expected {
        Expected::OnlyWords
    }

    fn redirects(&self, _: &[Word]) -> bool {
        true
    }

    fn follow(&mut self, _: &[Word]) {}
}
