//! What the targets in `fuzz/` call. Each function feeds one parser, and panics if a promise about it is broken.
//!
//! They are in this crate because the parsers are private.

mod data;
mod files;
mod filters;
mod line;
#[cfg(feature = "cli")]
mod mcp;
mod styles;

#[cfg(feature = "toml")]
pub use data::settings;
#[cfg(feature = "http")]
pub use data::url;
pub use data::{archive, json};
pub use files::{decoding, history};
pub use filters::filters;
pub use line::{binding, completion, line};
#[cfg(feature = "cli")]
pub use mcp::mcp;
pub use styles::{ansi, markup, syntax, theme};

/// Reads a terminal's bytes as keys.
#[cfg(feature = "terminal")]
pub fn keys(bytes: &[u8]) {
    for typed in crate::front::terminal::typed_characters(bytes) {
        assert!(!typed.is_control(), "a key types {typed:?}");
    }
}

/// The two halves of an input that holds two texts.
fn halves(input: &str) -> (&str, &str) {
    input.split_once('\0').unwrap_or((input, input))
}
