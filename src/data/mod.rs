//! A value that a command returned, free of the script that made it, and its forms as text and as JSON.

mod json;
mod show;

use crate::text::Text;

/// The deepest nesting of a value.
pub(crate) const MAX_DEPTH: usize = 200;

/// The most bytes that the shell holds on a command's behalf: one value, one captured output, one unfinished line.
pub(crate) const MAX_HELD: usize = 256 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Data {
    #[default]
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(Text),
    /// A string that is not UTF-8.
    Bytes(Vec<u8>),
    /// A function or the like, by its description. It has no form in JSON.
    Opaque(String),
    List(Vec<Data>),
    /// Sorted by key.
    Record(Vec<(String, Data)>),
}
