//! Command history.
