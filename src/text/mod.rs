//! Styled text, markup, themes, tables and decoding. Nothing here prints or knows about Lua.

mod ansi;
mod encoding;
mod highlight;
mod layout;
mod markup;
mod style;
#[cfg(test)]
mod tests;
mod theme;

pub use markup::MarkupError;
pub use style::{Color, ColorDepth, Style, Text};

pub(crate) use ansi::{AnsiReader, strip_ansi};
pub(crate) use encoding::{
    BlockDecoder, InputLine, LineDecoder, TakenLine, Unread, decode, decode_line, guess_warning, is_utf16, read_bytes,
    read_text, to_utf8, without_utf16,
};
pub(crate) use highlight::{Syntax, SyntaxCache};
pub(crate) use layout::{Align, Cell, Grid, Heading, table, width};
pub(crate) use markup::markup;
pub(crate) use style::{ColorChoice, visible, visible_lines};
pub(crate) use theme::Theme;
