//! Stand-ins for the `io` library, through which the standard streams reach the session.

pub(super) mod functions;
mod handles;
mod opening;
mod streams;
