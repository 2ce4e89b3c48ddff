//! An embeddable command shell whose commands are declared in Lua.

mod history;
mod text;
