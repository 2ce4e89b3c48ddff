//! What a command reads and writes.

mod batch;
pub(super) mod byte_source;
pub(super) mod input;
pub(super) mod json_reader;
pub(super) mod read;
pub(super) mod write;
