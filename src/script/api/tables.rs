//! The tables that the functions of the API are added to.

use crate::script::vm::Library;

pub(super) struct Tables {
    pub globals: Library,
    pub shell: Library,
    /// Seen only by the shell's own Lua files.
    pub native: Library,
}
