//! What a command reads and writes.

pub(super) mod byte_source;
pub(super) mod input;
pub(super) mod read;
pub(super) mod write;
