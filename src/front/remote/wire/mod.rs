//! What both ends share: lines in and out, the JSON-RPC envelope, and the shapes of the messages.

mod lines;
pub(super) mod messages;
mod outlet;
pub(crate) mod rpc;
mod surroundings;

pub(crate) use lines::{Lines, ReceivedLine};
pub(super) use outlet::Outlet;
pub(crate) use surroundings::Surroundings;

pub(crate) use crate::link::MAX_MESSAGE;

/// The protocol counts characters where the engine counts bytes. An offset past the end stands for the end.
pub(super) fn byte_offset(text: &str, characters: usize) -> usize {
    text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at)
}

pub(super) fn character_offset(text: &str, bytes: usize) -> usize {
    text[..text.floor_char_boundary(bytes)].chars().count()
}

/// Cuts `text` into pieces that fit in a message however they are escaped.
pub(super) fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(PIECE));
        (!piece.is_empty()).then_some(piece)
    })
}

pub(super) const PIECE: usize = 1 << 20;
