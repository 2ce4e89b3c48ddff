//! A few bytes among the runtime's own data, which say where its app is.
//!
//! They are loaded with the program, so plain moonshell reads no file to learn that it is plain. `strip` keeps them,
//! so a bundle that has lost its app knows.

use crate::store::Extent;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Raised whenever the archive or the mark changes its layout.
const FORMAT: u8 = 1;

/// The mark is a signature, the format, the version padded with zeros, and four numbers.
const FORMAT_AT: usize = 23;
const VERSION_AT: usize = FORMAT_AT + 1;
const EXTENT_AT: usize = 64;
const LENGTH: usize = EXTENT_AT + 32;

/// It is mutable only to lie among the data that every start touches anyway.
static mut MARK: [u8; LENGTH] = {
    let mut mark = [0; LENGTH];
    mark.split_at_mut(FORMAT_AT).0.copy_from_slice(b"\xf0moonshell runtime\x1a\x9d\x07\xc4\x5b");
    mark[FORMAT_AT] = FORMAT;
    mark.split_at_mut(VERSION_AT).1.split_at_mut(VERSION.len()).0.copy_from_slice(VERSION.as_bytes());
    mark
};

pub(super) struct Mark([u8; LENGTH]);

impl Mark {
    pub fn own() -> Self {
        // SAFETY: nothing writes to it. The read is volatile since the file may have changed after it was compiled.
        Self(unsafe { (&raw const MARK).read_volatile() })
    }

    /// The mark in a program's file, and its position. A constant to search for would be a second match.
    pub fn find(program: &[u8]) -> Option<(usize, Self)> {
        let own = Self::own();
        let at = position_of(&own.0[..FORMAT_AT], program)?;
        Some((at, Self(*program[at..].first_chunk()?)))
    }

    pub fn has_our_format(&self) -> bool {
        self.0[FORMAT_AT] == FORMAT
    }

    /// The runtime's version, unless it is ours.
    pub fn other_version(&self) -> Option<String> {
        let version = String::from_utf8_lossy(&self.0[VERSION_AT..EXTENT_AT]);
        Some(version.trim_end_matches('\0').to_owned()).filter(|version| version != VERSION)
    }

    /// `None` in a plain moonshell.
    pub fn extent(&self) -> Option<Extent> {
        let numbers = self.0[EXTENT_AT..].as_chunks().0;
        let [start, length, index_length, index_checksum] = std::array::from_fn(|at| u64::from_le_bytes(numbers[at]));
        Some(Extent { start, length, index_length, index_checksum }).filter(|extent| *extent != Extent::default())
    }

    /// Fills in the mark that `program` has `at`.
    pub fn fill(program: &mut [u8], at: usize, Extent { start, length, index_length, index_checksum }: Extent) {
        let numbers = [start, length, index_length, index_checksum].map(u64::to_le_bytes);
        program[at + EXTENT_AT..at + LENGTH].copy_from_slice(numbers.as_flattened());
    }
}

pub(super) fn position_of(part: &[u8], whole: &[u8]) -> Option<usize> {
    let pattern: String = part.iter().map(|byte| format!(r"\x{byte:02x}")).collect();
    Some(regex::bytes::RegexBuilder::new(&pattern).unicode(false).build().ok()?.find(whole)?.start())
}
