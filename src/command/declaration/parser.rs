//! A host's own parser, which reads a command's words in place of binding.

use std::any::Any;
use std::ffi::OsString;
use std::sync::Arc;

/// What a parser has made of the words, for the handler that goes with it.
pub(crate) type Verdict = Result<Box<dyn Any>, Refusal>;

#[derive(Clone, Debug)]
pub(crate) struct Parser {
    pub parse: fn(&[OsString]) -> Verdict,
    /// Even a command that only groups subcommands has it, since the parser may find one where the shell does not.
    pub handler: super::Callback,
    /// The names of the command and those beside it, in the parser's case. With none, the parser is not given the name.
    pub spellings: Arc<[String]>,
    /// The options that it takes before the command's name.
    pub leading: Vec<Arc<super::Opt>>,
}

/// Why the handler is not to run.
#[derive(Debug)]
#[cfg_attr(not(feature = "clap"), allow(dead_code))]
pub(crate) enum Refusal {
    Usage(String),
    /// The words ask for this text, such as a version.
    Page(String),
    Broken(String),
}

impl Parser {
    /// The name that the parser knows for one that was typed in any case.
    pub fn spell<'a>(&'a self, typed: &'a str) -> Option<&'a str> {
        let names = || self.spellings.iter().map(String::as_str);
        let folded = || names().find(|name| super::typed_name(name) == typed.to_lowercase());
        names().find(|name| *name == typed).or_else(folded)
    }
}
