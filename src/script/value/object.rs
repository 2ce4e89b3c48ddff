//! Returned values, which the engine passes on without looking into them.

use mlua::Value;

use crate::data::Data;

/// A value that a handler returned.
#[derive(Clone)]
pub(crate) struct Object(pub(in crate::script) Value);

/// What a Rust command returned, on its way past Lua. No script sees one.
pub(in crate::script) struct Exact(pub Data);
