//! Values on their way into and out of Lua, and failures.

mod columns;
pub(super) mod convert;
mod failure;
mod object;
pub(super) mod shapes;
pub(super) mod snapshot;
mod styled;
mod trace;

pub(crate) use columns::Columns;
pub(super) use columns::Mark;
pub use failure::Failure;
pub(crate) use failure::{Fault, status};
pub(super) use failure::{describe, describe_panic};
pub(super) use object::Exact;
pub(crate) use object::Object;
pub(super) use shapes::Shape;
pub(super) use snapshot::Snapshot;
pub(super) use styled::{StyledText, TEXT_METHODS};
pub(super) use trace::Trace;
