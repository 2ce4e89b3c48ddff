//! Telling a text's encoding from its first bytes, and turning the wide ones into UTF-8.

use std::borrow::Cow;

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes needed to tell every byte-order mark from the others.
pub(super) const SIGNATURE_BYTES: usize = 4;
const SAMPLE_BYTES: usize = 512;

/// How a text's characters are laid out in bytes.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Bytes,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
}

impl Layout {
    /// Chooses by the start of a text, and returns what follows the byte-order mark.
    pub(crate) fn detect(start: &[u8]) -> (Layout, &[u8]) {
        match start {
            [0xef, 0xbb, 0xbf, rest @ ..] => (Layout::Bytes, rest),
            [0xff, 0xfe, 0, 0, rest @ ..] => (Layout::Utf32Le, rest),
            [0, 0, 0xfe, 0xff, rest @ ..] => (Layout::Utf32Be, rest),
            [0xff, 0xfe, rest @ ..] => (Layout::Utf16Le, rest),
            [0xfe, 0xff, rest @ ..] => (Layout::Utf16Be, rest),
            _ if looks_like_utf16(start, u16::from_le_bytes) => (Layout::Utf16Le, start),
            _ if looks_like_utf16(start, u16::from_be_bytes) => (Layout::Utf16Be, start),
            _ => (Layout::Bytes, start),
        }
    }

    /// The bytes in a code unit.
    pub(crate) fn width(self) -> usize {
        match self {
            Layout::Bytes => 1,
            Layout::Utf16Le | Layout::Utf16Be => 2,
            Layout::Utf32Le | Layout::Utf32Be => 4,
        }
    }

    pub(super) fn unit(self, bytes: &[u8], position: usize) -> Option<u32> {
        let unit = bytes.get(position * self.width()..(position + 1) * self.width())?.iter();
        let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        Some(match self {
            Layout::Utf16Le | Layout::Utf32Le => unit.rev().fold(0, append),
            _ => unit.fold(0, append),
        })
    }

    pub(super) fn to_utf8(self, bytes: Vec<u8>) -> Vec<u8> {
        match self {
            Layout::Bytes => bytes,
            wide => Transcoder::new(wide).convert(&bytes, true).into_owned(),
        }
    }
}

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
    fn new(layout: Layout) -> Transcoder {
        let utf16 = |encoding: &'static encoding_rs::Encoding| {
            Transcoder::Utf16(Box::new(encoding.new_decoder_without_bom_handling()))
        };
        let utf32 = |unit| Transcoder::Utf32 { unit, partial: Vec::new() };
        match layout {
            Layout::Bytes => Transcoder::Bytes,
            Layout::Utf16Le => utf16(UTF_16LE),
            Layout::Utf16Be => utf16(UTF_16BE),
            Layout::Utf32Le => utf32(u32::from_le_bytes),
            Layout::Utf32Be => utf32(u32::from_be_bytes),
        }
    }

    /// See [`Layout::detect`].
    pub(crate) fn detect(start: &[u8]) -> (Transcoder, &[u8]) {
        let (layout, rest) = Layout::detect(start);
        (Transcoder::new(layout), rest)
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
