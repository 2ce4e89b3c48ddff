//! Adapts Lua's standard library: where `require` looks, what reaches the session, and what the sandbox takes away.

use std::path::Path;

use mlua::{Table, Value};

use crate::os::{bytes, c_library, paths};
use crate::script::raw;
use crate::script::value::convert;
use crate::script::vm::Runtime;
use crate::store::expand_home;

pub(super) fn install(runtime: &Runtime) -> mlua::Result<()> {
    let (globals, options) = (&runtime.base, &runtime.options);
    let package: Table = globals.raw_get("package")?;
    let rocks = options.rocks && !options.sandbox;
    let (scripts, native) = if rocks { paths::rock_folders(&expand_home("~")) } else { Default::default() };
    let own: Vec<_> = options.sources.folders().iter().map(|(_, folder)| bytes::word(folder)).collect();
    for (key, installed, patterns) in
        [("path", scripts, &["?.lua", "?/init.lua"][..]), ("cpath", native, &[paths::C_MODULE_PATTERN])]
    {
        let expand = |folders: &[String]| -> Vec<String> {
            folders
                .iter()
                .flat_map(|folder| patterns.iter().map(move |pattern| format!("{folder}/{pattern}")))
                .collect()
        };
        // The working folder is left out, so that what an app loads does not depend on where it is started.
        let stock = bytes::escape(&package.raw_get::<mlua::LuaString>(key)?.as_bytes()).into_owned();
        let stock =
            stock.split(';').filter(|entry| rocks && !Path::new(entry).starts_with(".")).map(str::to_owned).collect();
        package.raw_set(
            key,
            convert::from_word(&runtime.lua, &[expand(&own), stock, expand(&installed)].concat().join(";"))?,
        )?;
    }
    raw::replace_io_functions(&runtime.lua, &globals.raw_get("io")?, &runtime.native)?;
    if c_library::STAND_INS.is_some() {
        runtime.own_chunk("runtime/any_name")?.call::<()>(())?;
    }
    if rocks {
        runtime.own_chunk("runtime/rocks")?.call::<()>(&runtime.native)?;
    } else {
        let searchers: Table = package.raw_get("searchers")?;
        // Leaves the searchers for `package.preload` and for Lua files.
        searchers.raw_remove(4)?;
        searchers.raw_remove(3)?;
        package.raw_set("loadlib", Value::Nil)?;
        // The rest of `debug` could break what makes mlua's API safe for the host.
        let debug = ["traceback", "getinfo"].map(|name| (name, runtime.standard("debug", name).unwrap_or_default()));
        let debug = runtime.lua.create_table_from(debug)?;
        package.raw_get::<Table>("loaded")?.raw_set("debug", &debug)?;
        globals.raw_set("debug", debug)?;
    }
    runtime.native.raw_set("require", globals.raw_get::<Value>("require")?)?;

    if options.sandbox {
        runtime.own_chunk("runtime/sandbox")?.call::<()>(())?;
    }
    Ok(())
}
