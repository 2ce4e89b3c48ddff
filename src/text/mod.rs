//! Styled text, markup, themes, tables and decoding. Nothing here prints or knows about Lua.

mod ansi;
mod color;
mod color_names;
mod decode;
mod depth;
mod encoding;
mod highlight;
mod layout;
mod line_decoder;
mod markup;
mod numeral;
mod patch;
mod spec;
mod style;
mod styled;
mod table;
#[cfg(test)]
mod tests;
mod theme;
mod theme_file;
mod unread;
mod visible;
mod width;

pub use color::Color;
pub use depth::ColorDepth;
pub use markup::MarkupError;
pub use style::Style;
pub use styled::Text;

pub(crate) use ansi::strip_ansi;
pub(crate) use decode::{decode, guess_warning, read_bytes, read_text};
pub(crate) use depth::ColorChoice;
pub(crate) use highlight::Syntax;
pub(crate) use line_decoder::{InputLine, LineDecoder};
pub(crate) use markup::markup;
pub(crate) use table::{Cell, Grid, table};
pub(crate) use theme::Theme;
pub(crate) use unread::{TakenLine, Unread};
pub(crate) use visible::{visible, visible_lines};
pub(crate) use width::width;
