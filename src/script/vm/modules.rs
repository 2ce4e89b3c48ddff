//! What the standard `require` has loaded, and where it would look: for a bundle, which must hold those modules.

use std::path::PathBuf;

use mlua::{Function, LuaString, Table, Value};

use super::runtime::Runtime;
use crate::os::bytes;

impl Runtime {
    fn package<T: mlua::FromLua>(&self, key: &str) -> Option<T> {
        self.base.raw_get::<Table>("package").ok()?.raw_get(key).ok()
    }

    /// The names in `package.loaded`.
    pub fn loaded_modules(&self) -> Vec<String> {
        let Some(loaded) = self.package::<Table>("loaded") else { return Vec::new() };
        loaded.pairs::<String, Value>().flatten().map(|(name, _)| name).collect()
    }

    /// Whether `require(name)` needs no file: the module is Lua's own, or in `package.preload`.
    pub fn provides_module(&self, name: &str) -> bool {
        let tables = [self.native.raw_get::<Table>("first_loaded").ok(), self.package("preload")];
        tables.into_iter().flatten().any(|table| table.raw_get::<Value>(name).is_ok_and(|module| !module.is_nil()))
    }

    /// The module's file on the `package` table's `path` or `cpath`.
    pub fn search_module(&self, name: &str, path: &str) -> Option<PathBuf> {
        let (search, path) = (self.package::<Function>("searchpath")?, self.package::<LuaString>(path)?);
        let found = search.call::<LuaString>((name, path)).ok()?;
        Some(bytes::path(&bytes::escape(&found.as_bytes())))
    }
}
