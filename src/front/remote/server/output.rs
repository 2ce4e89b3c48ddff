//! Cuts a session's bytes into `output` notifications, never inside a character.

use base64::prelude::{BASE64_STANDARD, Engine as _};

use crate::front::remote::wire::PIECE;
use crate::front::remote::wire::messages::Output;
use crate::link::Stream;

/// For each stream, the start of a character whose end is still to come.
#[derive(Default)]
pub(super) struct Cutter([Vec<u8>; 2]);

impl Cutter {
    pub fn cut(&mut self, stream: Stream, bytes: &[u8]) -> impl Iterator<Item = Output> {
        let held = &mut self.0[stream as usize];
        bytes.chunks(PIECE).filter_map(move |chunk| {
            let mut piece = [held, chunk].concat();
            *held = piece.split_off(piece.len() - unfinished(&piece));
            output(stream, piece)
        })
    }

    /// What is held back, for when no more is likely to follow.
    pub fn flush(&mut self) -> impl Iterator<Item = Output> + use<> {
        let held = [Stream::Stdout, Stream::Stderr].into_iter().zip(std::mem::take(&mut self.0));
        held.filter_map(|(stream, bytes)| output(stream, bytes))
    }
}

/// How many bytes at the end could be the start of a character.
fn unfinished(bytes: &[u8]) -> usize {
    let is_start =
        |length: &usize| str::from_utf8(&bytes[bytes.len() - length..]).is_err_and(|error| error.error_len().is_none());
    (1..=bytes.len().min(3)).find(is_start).unwrap_or(0)
}

fn output(stream: Stream, bytes: Vec<u8>) -> Option<Output> {
    match String::from_utf8(bytes) {
        Ok(text) => (!text.is_empty()).then_some(Output { stream, text, bytes: None }),
        Err(error) => {
            let text = String::from_utf8_lossy(error.as_bytes()).into_owned();
            Some(Output { stream, text, bytes: Some(BASE64_STANDARD.encode(error.as_bytes())) })
        }
    }
}
