//! Styled text, themes and questions where there is no terminal.

mod questions;
mod styles;
mod tables;
