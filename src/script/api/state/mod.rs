//! What outlives a command: the shared state, the session and the history.

pub(super) mod history;
pub(super) mod session;
