//! Values on their way into and out of Lua, and failures.

pub(super) mod convert;
mod failure;
pub(super) mod shapes;
pub(super) mod snapshot;

pub(crate) use convert::Object;
pub use failure::Failure;
pub(crate) use failure::{Fault, status};
pub(super) use failure::{OWN_CHUNK, Trace, describe, describe_panic};
pub(super) use shapes::Shape;
pub(super) use snapshot::Snapshot;
