//! What a host can ask a shell to run.

use crate::link::Input;

/// Either a line, made from a string, or one command's words, made from an array, a slice or a `Vec` of strings.
///
/// Words are never split again, so they are the safe way to pass on data: `["kick", name]`.
#[derive(Clone, Debug)]
pub struct Line(pub(super) Input);

impl From<&str> for Line {
    fn from(line: &str) -> Self {
        line.to_owned().into()
    }
}

impl From<&String> for Line {
    fn from(line: &String) -> Self {
        line.clone().into()
    }
}

impl From<String> for Line {
    fn from(line: String) -> Self {
        Self(Input::Line(line))
    }
}

impl<S: AsRef<str>> From<&[S]> for Line {
    fn from(words: &[S]) -> Self {
        Self(Input::Words(words.iter().map(|word| word.as_ref().to_owned()).collect()))
    }
}

impl<S: AsRef<str>, const N: usize> From<[S; N]> for Line {
    fn from(words: [S; N]) -> Self {
        words.as_slice().into()
    }
}

impl<S: AsRef<str>> From<Vec<S>> for Line {
    fn from(words: Vec<S>) -> Self {
        words.as_slice().into()
    }
}
