//! A value that a command returned, free of the script that made it, and its forms as text and as JSON.

mod column;
mod from_rust;
mod json;
mod json_stream;
mod show;
mod table;

pub(crate) use column::{Column, Format};
pub(crate) use json::quote_large_integers;
pub(crate) use json_stream::{JsonSplitter, Place};
pub(crate) use table::Table;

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
    /// A host's integer that is too large for Lua.
    Unsigned(u64),
    Float(f64),
    Text(Text),
    /// A string that is not UTF-8.
    Bytes(Vec<u8>),
    /// A function or the like, by its description. It has no form in JSON.
    Opaque(String),
    List(Vec<Data>),
    /// Sorted by key. The keys are [escaped](crate::os::bytes), since they need not be UTF-8.
    Record(Vec<(String, Data)>),
    /// A nested list or record with columns of its own. It stands only in the copy of a value that is made to be shown.
    WithColumns(Box<(Data, Vec<Column>)>),
}

impl Data {
    /// A string, which need not be UTF-8.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        String::from_utf8(bytes).map_or_else(|error| Self::Bytes(error.into_bytes()), |text| Self::Text(text.into()))
    }

    /// How many values it holds, itself included, and how many bytes of text.
    fn measure(&self) -> (usize, usize) {
        let add = |(values, bytes): (usize, usize), (more, longer)| (values + more, bytes + longer);
        match self {
            Self::Text(text) => (1, text.plain().len()),
            Self::Bytes(bytes) => (1, bytes.len()),
            Self::List(items) => items.iter().map(Self::measure).fold((1, 0), add),
            Self::Record(fields) => {
                fields.iter().map(|(key, value)| add((0, key.len()), value.measure())).fold((1, 0), add)
            }
            Self::WithColumns(nested) => nested.0.measure(),
            _ => (1, 0),
        }
    }

    /// About how many bytes of memory it takes.
    pub fn weight(&self) -> usize {
        let (values, bytes) = self.measure();
        values * size_of::<Self>() + bytes
    }

    /// Its JSON has at least this many bytes.
    pub fn least_json_length(&self) -> usize {
        let (values, bytes) = self.measure();
        values + bytes
    }
}
