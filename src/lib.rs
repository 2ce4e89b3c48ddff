//! An embeddable command shell whose commands are declared in Lua.

mod command;
mod history;
mod os;
mod session;
mod stdio;
mod store;
mod syntax;
#[cfg(feature = "terminal")]
mod terminal;
mod text;
#[cfg(feature = "watch")]
mod watch;

pub use history::{Entry as HistoryEntry, History};
pub use text::{Color, ColorDepth, MarkupError, Style, Text};
