//! Progress bars, the pager, the status line and styled text.

pub(super) mod columns;
mod page_items;
pub(super) mod screen;
mod style;
pub(super) mod text;
pub(super) mod text_methods;
