//! Telling the shell's own Lua code from the user's.

/// The chunk names of the shell's own Lua files start with this, which is how their frames are told from the user's.
pub(in crate::script) const OWN_CHUNK: &str = "moonshell:";
