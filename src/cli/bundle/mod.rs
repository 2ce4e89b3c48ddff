//! `moonshell bundle`, and being a bundle: a copy of the runtime, its mark filled in, and the app's archive behind it.

mod contents;
mod folder;
mod macho;
mod mark;
mod modules;
mod pe;
mod running;
mod runtime;
mod write;

pub(super) use running::{archive, open, usage};
pub(super) use write::{definition, run};
