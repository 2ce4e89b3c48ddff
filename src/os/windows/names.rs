//! File names and environment values as bytes: UTF-8, in which half a surrogate pair is encoded like a character.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::windows::ffi::{OsStrExt, OsStringExt};

pub(crate) fn to_bytes(name: &OsStr) -> &[u8] {
    name.as_encoded_bytes()
}

/// Bytes that no name can hold become U+FFFD.
pub(crate) fn from_bytes(bytes: Vec<u8>) -> OsString {
    String::from_utf8(bytes).map_or_else(|error| OsString::from_wide(&units_of(error.as_bytes())), OsString::from)
}

fn units_of(mut bytes: &[u8]) -> Vec<u16> {
    let mut units = Vec::new();
    while let Some(chunk) = bytes.utf8_chunks().next() {
        units.extend(chunk.valid().encode_utf16());
        bytes = &bytes[chunk.valid().len()..];
        if let [0xed, high @ 0xa0..=0xbf, low @ 0x80..=0xbf, rest @ ..] = bytes {
            units.push(0xd000 | u16::from(high & 0x3f) << 6 | u16::from(low & 0x3f));
            bytes = rest;
        } else if !bytes.is_empty() {
            units.push(0xfffd);
            bytes = &bytes[chunk.invalid().len()..];
        }
    }
    units
}

pub(crate) fn is_same_variable(a: &OsStr, b: &OsStr) -> bool {
    a.to_string_lossy().to_uppercase() == b.to_string_lossy().to_uppercase()
}

/// As the system's functions take it, with a zero at its end.
pub(super) fn wide(name: &OsStr) -> io::Result<Vec<u16>> {
    if name.as_encoded_bytes().contains(&0) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "a name can hold no zero byte"));
    }
    Ok(name.encode_wide().chain([0]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_a_surrogate_pair_comes_back() {
        let name = OsString::from_wide(&[0xe9, 0xd800, 0x61, 0xdfff]);
        assert_eq!(from_bytes(to_bytes(&name).to_vec()), name);
        assert_eq!(from_bytes(b"a\xffb\xc3".to_vec()), "a\u{fffd}b\u{fffd}");
    }
}
