//! What differs between operating systems, behind portable functions.

pub(crate) mod nudge;
pub(crate) mod signals;
pub(crate) mod stream;

pub(crate) use signals::reraise;
