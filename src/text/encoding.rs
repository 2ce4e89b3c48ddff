//! Telling a text's encoding from its first bytes, and turning the wide ones into UTF-8.

use std::borrow::Cow;

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes needed to tell every byte-order mark from the others.
pub(super) const SIGNATURE_BYTES: usize = 4;
const SAMPLE_BYTES: usize = 512;

pub(super) enum Transcoder {
    /// UTF-8 or Windows-1252, which is settled line by line.
    Bytes,
    Utf16(Box<Decoder>),
    Utf32 {
        unit: fn([u8; 4]) -> u32,
        partial: Vec<u8>,
    },
}

impl Transcoder {
    /// Chooses by the start of a text, and returns what follows the byte-order mark.
    pub(super) fn detect(start: &[u8]) -> (Transcoder, &[u8]) {
        let utf16 = |encoding: &'static encoding_rs::Encoding| {
            Transcoder::Utf16(Box::new(encoding.new_decoder_without_bom_handling()))
        };
        let utf32 = |unit| Transcoder::Utf32 { unit, partial: Vec::new() };
        match start {
            [0xef, 0xbb, 0xbf, rest @ ..] => (Transcoder::Bytes, rest),
            [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(u32::from_le_bytes), rest),
            [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(u32::from_be_bytes), rest),
            [0xff, 0xfe, rest @ ..] => (utf16(UTF_16LE), rest),
            [0xfe, 0xff, rest @ ..] => (utf16(UTF_16BE), rest),
            _ if looks_like_utf16(start, u16::from_le_bytes) => (utf16(UTF_16LE), start),
            _ if looks_like_utf16(start, u16::from_be_bytes) => (utf16(UTF_16BE), start),
            _ => (Transcoder::Bytes, start),
        }
    }

    /// Converts the next bytes. A character that they cut short waits for the rest, unless these are the last.
    pub(super) fn convert<'a>(&mut self, bytes: &'a [u8], is_last: bool) -> Cow<'a, [u8]> {
        let mut text = String::new();
        match self {
            Transcoder::Bytes => return Cow::Borrowed(bytes),
            Transcoder::Utf16(decoder) => {
                // With room for the worst case, one call converts everything.
                text.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
            }
            Transcoder::Utf32 { unit, partial } => {
                partial.extend_from_slice(bytes);
                let (units, rest) = partial.as_chunks();
                text.extend(
                    units.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)),
                );
                if is_last && !rest.is_empty() {
                    text.push(char::REPLACEMENT_CHARACTER);
                }
                *partial = rest.to_vec();
            }
        }
        Cow::Owned(text.into_bytes())
    }
}

/// Commands and scripts open with ASCII, or are mostly ASCII, which in UTF-16 makes every other byte zero.
fn looks_like_utf16(start: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = start[..start.len().min(SAMPLE_BYTES)].as_chunks();
    let is_ascii = |pair: &[u8; 2]| matches!(unit(*pair), 0x09..=0x0d | 0x20..=0x7e);
    let opens_with_ascii = pairs.first_chunk::<2>().is_some_and(|first| first.iter().all(is_ascii));
    let mostly_ascii = 2 * pairs.iter().filter(|pair| is_ascii(pair)).count() > pairs.len();
    (opens_with_ascii || mostly_ascii) && !pairs.contains(&[0, 0])
}

pub(super) fn from_windows_1252(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}
