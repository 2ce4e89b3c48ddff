//! Walks a table without making an mlua reference for each key, which is most of the cost of reading a table.

use mlua::ffi::{self, lua_State};
use mlua::{Lua, Table};

/// Restores the top of the stack, even during a panic.
pub(super) struct Top(pub *mut lua_State, pub i32);

impl Drop for Top {
    fn drop(&mut self) {
        // SAFETY: the state is alive, and only values that the walk pushed are above this index.
        unsafe { ffi::lua_settop(self.0, self.1) };
    }
}

/// Calls `visit` with the state for each field, whose key is then at index -2 and whose value is at -1.
///
/// # Safety
/// `visit` leaves the stack as it found it, and does nothing that could run Lua code or a finalizer.
unsafe fn walk(lua: &Lua, table: &Table, mut visit: impl FnMut(&mlua::state::RawLua)) -> mlua::Result<()> {
    // SAFETY: room is checked first. `lua_next` raises an error only if the table changes meanwhile, and no code runs
    // that could change it.
    lua.exec_raw_lua(|raw| unsafe {
        let state = raw.state();
        if ffi::lua_checkstack(state, 6) == 0 {
            return Err(mlua::Error::StackError);
        }
        let _top = Top(state, ffi::lua_gettop(state));
        raw.push(table)?;
        ffi::lua_pushnil(state);
        while ffi::lua_next(state, -2) != 0 {
            visit(raw);
            ffi::lua_pop(state, 1);
        }
        Ok(())
    })
}

/// A value that can be read without a reference, and that JSON holds as it is.
#[derive(Clone, Copy, serde::Serialize)]
#[serde(untagged)]
pub(in crate::script) enum Scalar<'a> {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(&'a str),
}

/// # Safety
/// There is a value at `index`, which is not collected while the result is used.
unsafe fn scalar<'a>(state: *mut lua_State, index: i32) -> Option<Scalar<'a>> {
    // SAFETY: each value is read as the type that it has, so nothing is converted.
    unsafe {
        match ffi::lua_type(state, index) {
            ffi::LUA_TBOOLEAN => Some(Scalar::Boolean(ffi::lua_toboolean(state, index) != 0)),
            ffi::LUA_TNUMBER if ffi::lua_isinteger(state, index) != 0 => {
                Some(Scalar::Integer(ffi::lua_tointeger(state, index)))
            }
            ffi::LUA_TNUMBER => {
                Some(ffi::lua_tonumber(state, index)).filter(|float| float.is_finite()).map(Scalar::Float)
            }
            ffi::LUA_TSTRING => {
                let mut length = 0;
                let bytes = ffi::lua_tolstring(state, index, &mut length);
                str::from_utf8(std::slice::from_raw_parts(bytes.cast(), length)).ok().map(Scalar::Text)
            }
            _ => None,
        }
    }
}

/// The fields of a table, if they are all scalars under keys that are texts.
///
/// # Safety
/// Lua is not used while the result lives, since that borrows the table's strings.
pub(in crate::script) unsafe fn flat_fields<'a>(lua: &Lua, table: &'a Table) -> Option<Vec<(&'a str, Scalar<'a>)>> {
    let (mut fields, mut is_flat) = (Vec::new(), true);
    // SAFETY: the keys and values are only looked at, and the table keeps them alive.
    unsafe {
        walk(lua, table, |raw| {
            if is_flat
                && let (Some(Scalar::Text(key)), Some(value)) = (scalar(raw.state(), -2), scalar(raw.state(), -1))
            {
                fields.push((key, value));
            } else {
                is_flat = false;
            }
        })
        .ok()?;
    }
    is_flat.then_some(fields)
}

/// The length of a table whose keys are exactly 1 to n.
pub(in crate::script) fn sequence_length(lua: &Lua, table: &Table) -> Option<usize> {
    let (length, mut in_range, mut all) = (table.raw_len(), 0, 0);
    // SAFETY: the keys are only looked at.
    unsafe {
        walk(lua, table, |raw| {
            let index = (ffi::lua_isinteger(raw.state(), -2) != 0).then(|| ffi::lua_tointeger(raw.state(), -2));
            in_range += usize::from(index.is_some_and(|index| (1..=length as i64).contains(&index)));
            all += 1;
        })
        .ok()?;
    }
    (in_range == length && all == length).then_some(length)
}
