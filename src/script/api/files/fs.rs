//! `shell.fs`: what Lua's own library lacks for working with folders.

use std::cell::RefCell;
use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use mlua::{IntoLua, Lua, MultiValue, Table, Value};

use super::off_thread::{Interest, off_thread};
use crate::script::api::tables::Tables;
use crate::script::vm::{ApiCall, Library, Raise};
use crate::store;

struct Entry {
    path: PathBuf,
    metadata: Metadata,
}

impl Entry {
    fn table(&self, lua: &Lua) -> mlua::Result<Table> {
        let kind = self.metadata.file_type();
        let kinds = [(kind.is_symlink(), "link"), (kind.is_dir(), "directory"), (kind.is_file(), "file")];
        let modified = self.metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let name = self.path.file_name().unwrap_or(self.path.as_os_str());
        let table = lua.create_table_with_capacity(0, 6)?;
        table.raw_set("name", lua.create_string(name.as_encoded_bytes())?)?;
        table.raw_set("path", lua.create_string(self.path.as_os_str().as_encoded_bytes())?)?;
        table.raw_set("type", kinds.into_iter().find(|(is, _)| *is).map_or("other", |(_, name)| name))?;
        table.raw_set("size", self.metadata.len())?;
        table.raw_set("modified", modified.map(|age| age.as_secs()))?;
        Ok(table)
    }
}

impl IntoLua for Entry {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        self.table(lua).map(Value::Table)
    }
}

/// By name. Links are not followed, and a file that vanishes meanwhile is left out.
fn entries(folder: &Path) -> io::Result<Vec<Entry>> {
    let entry = |entry: fs::DirEntry| Some(Entry { metadata: entry.metadata().ok()?, path: entry.path() });
    let mut entries: Vec<_> = folder.read_dir()?.flatten().filter_map(entry).collect();
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(entries)
}

pub(super) fn path(call: &ApiCall, position: usize) -> Result<PathBuf, Raise> {
    call.deny_in_sandbox()?;
    call.lua().unpack(call.arg(position).clone()).map_err(|_| call.bad(position, "path"))
}

/// Acts on the path in the first argument, and returns the result or `nil, "why"`.
fn attempt<T: IntoLua>(
    call: &ApiCall,
    verb: &str,
    act: impl FnOnce(&Path) -> io::Result<T>,
) -> Result<MultiValue, Raise> {
    let path = path(call, 1)?;
    outcome(call, verb, &path, act(&path))
}

pub(super) fn outcome<T: IntoLua>(
    call: &ApiCall,
    verb: &str,
    path: &Path,
    result: io::Result<T>,
) -> Result<MultiValue, Raise> {
    call.or_nil(result.map_err(|error| store::failed_to(verb, path, error).to_string().into()))
}

async fn remove(call: ApiCall) -> Result<MultiValue, Raise> {
    let given = path(&call, 1)?;
    let recursive = call.options(2, &["recursive"])?.flag("recursive")?;
    // With a slash at its end, a link's name would stand for its target.
    let path: PathBuf = given.components().collect();
    call.context().note_write(&path);
    let removed = off_thread(move |interest| remove_entry(&path, recursive, interest)).await;
    outcome(&call, "remove", &given, removed.map(|()| true))
}

fn remove_entry(path: &Path, recursive: bool, interest: &Interest) -> io::Result<()> {
    if !path.symlink_metadata()?.is_dir() {
        crate::os::tree::remove_file(path)
    } else if path.file_name().is_none() {
        Err(io::Error::other("the path does not end in a folder's own name"))
    } else if recursive {
        crate::os::tree::remove(path, || interest.check())
    } else {
        fs::remove_dir(path)
    }
}

/// An iterator over everything under a folder, parents first. A folder that cannot be read is listed as empty.
fn walk(call: &ApiCall) -> Result<mlua::Function, Raise> {
    let root = path(call, 1)?;
    let top = entries(&root).map_err(|error| Raise::fail(format!("cannot list {}: {error}", root.display())))?;
    let pending = RefCell::new(vec![top.into_iter()]);
    Ok(Library::new(call.runtime(), call.lua().create_table()?, "").function("walk", move |call| {
        let mut pending = pending.borrow_mut();
        while let Some(level) = pending.last_mut() {
            let Some(entry) = level.next() else {
                pending.pop();
                continue;
            };
            let table = entry.table(call.lua())?;
            table.raw_set("depth", pending.len())?;
            if entry.metadata.is_dir() {
                pending.push(entries(&entry.path).unwrap_or_default().into_iter());
            }
            return Ok(Some(table));
        }
        Ok(None)
    })?)
}

pub(in crate::script::api) fn install(Tables { shell, native, .. }: &Tables) -> mlua::Result<()> {
    let library = shell.section("fs")?;
    library.function("list", |call| attempt(call, "list", entries))?;
    library.function("walk", walk)?;
    library.function("stat", |call| {
        attempt(call, "find", |path| {
            Ok(Entry { metadata: path.metadata().or_else(|_| path.symlink_metadata())?, path: path.to_owned() })
        })
    })?;
    library.function("create", |call| {
        let content = call.arg(2).as_string().ok_or_else(|| call.bad(2, "string"))?.as_bytes();
        attempt(call, "create", |path| {
            call.context().note_write(path);
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::File::create_new(path)?.write_all(&content).map(|()| true)
        })
    })?;
    library.function("make_folder", |call| {
        attempt(call, "make the folder", |path| {
            call.context().note_write(path);
            fs::create_dir_all(path)?;
            // `create_dir_all` takes an empty name for done.
            path.metadata().map(|_| true)
        })
    })?;
    library.waiting("remove", remove)?;
    #[cfg(feature = "glob")]
    library.waiting("glob", super::glob::glob)?;
    #[cfg(not(feature = "glob"))]
    library.function("glob", |call| -> Result<(), Raise> {
        Err(format!("{} needs moonshell's Cargo feature 'glob'", call.name).into())
    })?;
    library.function("state_folder", |call| {
        call.deny_in_sandbox()?;
        let folder = store::state_folder(&call.load().registry().name)
            .ok_or_else(|| Raise::fail("there is no state folder: set HOME or XDG_STATE_HOME"))?;
        crate::os::file::create_private_folders(&folder)
            .map_err(|error| Raise::fail(format!("cannot create {}: {error}", folder.display())))?;
        Ok(folder)
    })?;
    native.function("will_write", |call| {
        call.context().note_write(&crate::os::bytes::path(&call.word(1)?));
        Ok(())
    })?;
    Ok(())
}
