//! Decoding a stream block by block, for a reader that has no use for lines.

use std::borrow::Cow;

use super::detect::{SIGNATURE_BYTES, Transcoder};

/// Turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark. Other bytes pass as they are.
#[derive(Default)]
pub(crate) struct BlockDecoder {
    /// The first bytes, held until they tell the encoding.
    start: Vec<u8>,
    transcoder: Option<Transcoder>,
}

impl BlockDecoder {
    pub fn decode<'a>(&mut self, bytes: &'a [u8], is_last: bool) -> Cow<'a, [u8]> {
        if let Some(transcoder) = &mut self.transcoder {
            return transcoder.convert(bytes, is_last);
        }
        self.start.extend_from_slice(bytes);
        let is_whole_line = self.start.ends_with(b"\n") && self.start.is_ascii() && !self.start.contains(&0);
        if self.start.len() < SIGNATURE_BYTES && !is_last && !is_whole_line {
            return Cow::default();
        }
        let start = std::mem::take(&mut self.start);
        let (transcoder, rest) = Transcoder::detect(&start);
        self.transcoder.insert(transcoder).convert(rest, is_last).into_owned().into()
    }
}
