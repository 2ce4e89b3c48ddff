//! `os.remove`, `os.rename`, `os.getenv` and `os.tmpname`, and the loading of C modules, where the C library cannot be
//! given every name.

use std::ffi::{CStr, CString, c_void};
use std::path::Path;
use std::{env, fs, io};

use mlua::{IntoLuaMulti, MultiValue, Value, ffi};

use crate::os::c_library::{LoadFailure, STAND_INS, StandIns};
use crate::os::{bytes, tree};
use crate::script::api::tables::Tables;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Raise};

/// How Lua's own library reports on a file.
fn file_results(call: &ApiCall, system: &StandIns, prefix: &str, result: io::Result<()>) -> Result<MultiValue, Raise> {
    let Err(error) = result else { return Ok(true.into_lua_multi(call.lua())?) };
    let number = (system.error_number)(&error);
    // SAFETY: the C library has a text for any number, which is copied at once.
    let why = unsafe { CStr::from_ptr(libc::strerror(number)) }.to_string_lossy().into_owned();
    Ok((Value::Nil, convert::from_word(call.lua(), &format!("{prefix}{why}"))?, number).into_lua_multi(call.lua())?)
}

fn remove(path: &Path) -> io::Result<()> {
    if path.symlink_metadata()?.is_dir() { fs::remove_dir(path) } else { tree::remove_file(path) }
}

fn load_library(call: &ApiCall, system: &StandIns) -> Result<MultiValue, Raise> {
    let (file, name) = (bytes::path(&call.word(1)?), call.string(2)?);
    let symbol = CString::new(name.as_str()).map_err(|_| call.bad(2, "name"))?;
    // SAFETY: only a host that asked for rocks lets scripts reach this.
    let (error, step) = match unsafe { (system.load)(&file, (name != "*").then_some(&symbol)) } {
        Ok(address) if address.is_null() => return Ok(true.into_lua_multi(call.lua())?),
        Ok(address) => {
            // SAFETY: like Lua, this takes the script's word that the symbol is a C function.
            let function = unsafe {
                call.lua().create_c_function(std::mem::transmute::<*const c_void, ffi::lua_CFunction>(address))
            };
            return Ok(function?.into_lua_multi(call.lua())?);
        }
        Err(LoadFailure::Library(error)) => (error, "open"),
        Err(LoadFailure::Symbol(error)) => (error, "init"),
    };
    Ok((Value::Nil, error.to_string(), step).into_lua_multi(call.lua())?)
}

pub(in crate::script::api) fn install(Tables { globals, .. }: &Tables) -> mlua::Result<()> {
    let Some(system) = &STAND_INS else { return Ok(()) };
    let os = globals.section("os")?;
    os.function("remove", move |call| {
        let name = call.word(1)?;
        file_results(call, system, &format!("{name}: "), remove(&bytes::path(&name)))
    })?;
    os.function("rename", move |call| {
        file_results(call, system, "", fs::rename(bytes::path(&call.word(1)?), bytes::path(&call.word(2)?)))
    })?;
    os.function("getenv", |call| {
        let value = env::var_os(bytes::os_string(&call.word(1)?));
        Ok(value.map(|value| convert::from_word(call.lua(), &bytes::word(value))).transpose()?)
    })?;
    os.function("tmpname", |call| {
        let made = tempfile::Builder::new().prefix("lua_").tempfile().and_then(|file| Ok(file.keep()?.1));
        let path = made.map_err(|error| format!("unable to generate a unique filename: {error}"))?;
        Ok(convert::from_word(call.lua(), &bytes::word(path))?)
    })?;
    globals.section("package")?.function("loadlib", move |call| load_library(call, system))?;
    Ok(())
}
