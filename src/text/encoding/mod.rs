//! Turning the bytes of files and streams into text.

mod blocks;
mod detect;
mod file;
mod numeral;
mod records;
mod stream;
mod unread;

pub(crate) use blocks::BlockDecoder;
#[cfg(test)]
pub(super) use file::Decoded;
pub(crate) use file::{decode, guess_warning, read_bytes, read_text, to_utf8};
pub(crate) use records::{decode_line, is_utf16, without_utf16};
pub(crate) use stream::{InputLine, LineDecoder};
pub(crate) use unread::{TakenLine, Unread};
