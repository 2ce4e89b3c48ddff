//! Work that is under way: starting jobs, and listing, cancelling and waiting for them.

mod list;
mod wait;

pub(super) use list::Work;
