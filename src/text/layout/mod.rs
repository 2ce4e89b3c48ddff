//! Measuring text, and fitting it to a width.

mod table;
mod width;
mod wrap;

pub(crate) use table::{Align, Cell, Grid, Heading, table};
pub(crate) use width::width;
