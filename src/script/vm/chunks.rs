//! Compiles the app's scripts and the shell's own Lua files.

use mlua::Function;
use mlua::chunk::ChunkMode;

use super::runtime::Runtime;
use crate::command::Callback;
use crate::script::app::{Load, Script, builtin_function};
use crate::script::context::Context;
use crate::script::raw::OWN_CHUNK;
use crate::script::value::describe;
use crate::session::LogLevel;

/// The shell's own Lua files. Each is compiled when first used, which keeps the start quick.
macro_rules! own_files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../../lua/", $name, ".lua")))),*] };
}

const OWN_FILES: &[(&str, &str)] = own_files![
    "runtime/any_name",
    "runtime/await_script",
    "runtime/builtin",
    "runtime/c_modules",
    "runtime/fields",
    "runtime/require",
    "runtime/rocks",
    "runtime/sandbox",
    "builtins/basics",
    "builtins/session",
    "builtins/filters",
    "builtins/formats",
    "builtins/columns",
    "builtins/condition",
    "builtins/each",
    "builtins/meter",
    "builtins/records",
    "builtins/template",
    "builtins/uniq",
    "builtins/where",
    "builtins/system",
    "builtins/lua",
];

impl Runtime {
    /// One of the shell's own files, which sees the standard globals and not the app's.
    pub(in crate::script) fn own_chunk(&self, name: &str) -> mlua::Result<Function> {
        if let Some(chunk) = self.chunks.borrow().get(name) {
            return Ok(chunk.clone());
        }
        let (name, code) =
            OWN_FILES.iter().find(|(known, _)| *known == name).ok_or(mlua::Error::runtime("no such file"))?;
        let chunk = self.lua.load(*code).set_name(format!("={OWN_CHUNK}{name}.lua")).set_environment(self.base.clone());
        let chunk = chunk.into_function()?;
        self.chunks.borrow_mut().insert(name, chunk.clone());
        Ok(chunk)
    }

    /// The function of a command, which may be a built-in.
    pub(in crate::script) fn function(&self, load: &Load, callback: Callback) -> mlua::Result<Function> {
        match builtin_function(callback) {
            Some((file, name)) => self.own_chunk("runtime/builtin")?.call((&self.native, file, name)),
            None => load.function(callback),
        }
    }

    pub(in crate::script) fn compile(
        &self,
        context: &Context,
        load: &Load,
        script: &Script,
    ) -> Result<Function, String> {
        let (code, warning) = self.options.sources.read(load, script)?;
        warning.into_iter().for_each(|warning| context.log(LogLevel::Warn, warning.into()));
        let chunk = self.lua.load(code).set_name(format!("@{}", script.name)).set_mode(ChunkMode::Text);
        chunk.set_environment(load.globals.clone()).into_function().map_err(|error| match describe(&error) {
            placed if placed.contains(".lua:") || placed.contains(&script.name) => placed,
            unplaced => format!("{}: {unplaced}", script.name),
        })
    }
}
