//! Carries any bytes in a `String`, so that words can hold file names and environment values that are not UTF-8.
//!
//! A stray byte becomes one of Unicode's last 128 code points, which have no public meaning. Those code points are
//! themselves escaped byte by byte, so `unescape(escape(bytes))` is always `bytes`.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use super::platform::names;

const BASE: u32 = 0x10_ff00;

/// The first byte of every escape in UTF-8, by which most texts are passed over quickly.
const LEAD: u8 = 0xf4;

/// The byte that a character stands for, if it is an escape.
pub(crate) fn escaped_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(BASE)?).ok().filter(|byte| !byte.is_ascii())
}

pub(crate) fn escape(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes)
        && !bytes.contains(&LEAD)
    {
        return Cow::Borrowed(text);
    }
    let escape_of = |byte: &u8| char::from_u32(BASE + u32::from(*byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match escaped_byte(character) {
                None => text.push(character),
                Some(_) => text.extend(character.to_string().as_bytes().iter().filter_map(escape_of)),
            }
        }
        text.extend(chunk.invalid().iter().filter_map(escape_of));
    }
    Cow::Owned(text)
}

pub(crate) fn unescape(text: &str) -> Cow<'_, [u8]> {
    if !text.as_bytes().contains(&LEAD) {
        return Cow::Borrowed(text.as_bytes());
    }
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match escaped_byte(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    Cow::Owned(bytes)
}

/// For where only UTF-8 will do: stray bytes become U+FFFD.
pub(crate) fn lossy(text: &str) -> Cow<'_, str> {
    match unescape(text) {
        Cow::Borrowed(_) => text.into(),
        Cow::Owned(bytes) => String::from_utf8_lossy(&bytes).into_owned().into(),
    }
}

/// A name or a value from the system, as a word.
pub(crate) fn word(name: impl AsRef<OsStr>) -> String {
    escape(names::to_bytes(name.as_ref())).into_owned()
}

/// A word, as the system is to have it.
pub(crate) fn os_string(word: &str) -> OsString {
    names::from_bytes(unescape(word).into_owned())
}

pub(crate) fn path(word: &str) -> PathBuf {
    os_string(word).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_come_back() {
        let pieces: [&[u8]; 8] =
            [b"", b"a", b"\xe9", b"\xc3", b"\xa9", b"\xf4\x8f", "\u{10ffe9}".as_bytes(), "\u{10ff41}".as_bytes()];
        for first in pieces {
            for second in pieces {
                let bytes = [first, second, first].concat();
                assert_eq!(unescape(&escape(&bytes)), bytes);
            }
        }
    }

    #[test]
    fn text_stays_as_it_is() {
        assert_eq!(escape("café 🌙".as_bytes()), "café 🌙");
    }
}
