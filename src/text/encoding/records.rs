//! Reads line-based files as editors save them. Lines are decoded one by one, so a bad one spoils no other.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

fn utf16_flavour(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether a file that starts with these bytes (four are enough) is UTF-16.
pub(crate) fn is_utf16(start: &[u8]) -> bool {
    utf16_flavour(start).is_some()
}

/// Converts a UTF-16 file to UTF-8, and leaves any other as it is.
pub(crate) fn without_utf16(bytes: Vec<u8>) -> Vec<u8> {
    match utf16_flavour(&bytes) {
        Some(encoding) => encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes(),
        None => bytes,
    }
}

/// Decodes UTF-8, or else Windows-1252.
pub(crate) fn decode_line(line: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(line) {
        Ok(text) => Cow::Borrowed(text),
        // A good multi-byte character before the fault shows that this is damaged UTF-8.
        Err(fault) if !line[..fault.valid_up_to()].is_ascii() => String::from_utf8_lossy(line),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    }
}
