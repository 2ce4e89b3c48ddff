//! Reads the fields of a declaration where they lie, on Lua's stack. Most need no reference of mlua's, which would cost
//! more than all the rest.

use std::cell::OnceCell;
use std::ffi::c_int;
use std::ops::Deref;

use mlua::ffi::{self, lua_State};
use mlua::state::RawLua;
use mlua::{Lua, Table, UserDataRef, Value};

use super::fields::Top;

/// The most keys that one kind of declaration may have.
const MOST_KEYS: usize = 32;

/// Slots for walking a table, and for making a reference.
const SPARE_SLOTS: c_int = 8;

/// A field's value, which becomes a [`Value`] when it is first used as one.
pub(in crate::script) struct Field<'a> {
    raw: &'a RawLua,
    state: *mut lua_State,
    /// The slot that keeps it alive, under at least [`SPARE_SLOTS`] free ones.
    index: c_int,
    value: OnceCell<Value>,
}

/// Calls `visit` for each field whose key is among `keys`, and tells whether there are others.
pub(in crate::script) fn known_fields(
    lua: &Lua,
    table: &Table,
    keys: &[&'static str],
    visit: &mut dyn FnMut(&'static str, Field),
) -> mlua::Result<bool> {
    debug_assert!(keys.len() <= MOST_KEYS);
    // SAFETY: room is checked first. No code runs during the walk that could change the table, so `lua_next` raises no
    // error. `visit` comes after it, and can reach the stack only through mlua, which leaves these slots alone.
    lua.exec_raw_lua(|raw| unsafe {
        let state = raw.state();
        if ffi::lua_checkstack(state, 2 * keys.len() as c_int + 1 + SPARE_SLOTS) == 0 {
            return Err(mlua::Error::StackError);
        }
        let top = Top(state, ffi::lua_gettop(state));
        let (table_index, mut found, mut count, mut has_others) = (top.1 + 1, [0u8; MOST_KEYS], 0, false);
        raw.push(table)?;
        ffi::lua_pushnil(state);
        while ffi::lua_next(state, table_index) != 0 {
            let key = bytes(state, -2);
            if let Some(position) = key.and_then(|key| keys.iter().position(|known| is_same(known.as_bytes(), key))) {
                found[count] = position as u8;
                count += 1;
                // The key and its value stay, and the walk goes on from a copy of the key.
                ffi::lua_pushvalue(state, -2);
            } else {
                has_others = true;
                ffi::lua_pop(state, 1);
            }
        }
        for (pair, position) in (1..).zip(&found[..count]) {
            visit(
                keys[usize::from(*position)],
                Field { raw, state, index: table_index + 2 * pair, value: OnceCell::new() },
            );
        }
        Ok(has_others)
    })
}

/// Many keys have the same length, and few the same first letter too.
fn is_same(known: &[u8], key: &[u8]) -> bool {
    known.len() == key.len() && known.first() == key.first() && known == key
}

/// # Safety
/// There is a value at `index`, which is not collected while the result is used.
unsafe fn bytes<'a>(state: *mut lua_State, index: c_int) -> Option<&'a [u8]> {
    // SAFETY: only a string is read as one, so nothing is converted.
    unsafe {
        (ffi::lua_type(state, index) == ffi::LUA_TSTRING).then(|| {
            let mut length = 0;
            let start = ffi::lua_tolstring(state, index, &mut length);
            std::slice::from_raw_parts(start.cast(), length)
        })
    }
}

impl Field<'_> {
    /// Its text, if it is a string of UTF-8.
    pub fn as_text(&self) -> Option<&str> {
        // SAFETY: the slot keeps the string for as long as the field lives.
        str::from_utf8(unsafe { bytes(self.state, self.index) }?).ok()
    }

    /// Its items, if it is a table with no metatable that lists userdata of one type, and holds nothing else.
    pub fn as_list_of<T: Clone + 'static>(&self) -> Option<Vec<T>> {
        let state = self.state;
        // SAFETY: the spare slots suffice. Borrowing a userdata allocates no Lua object, so no finalizer runs that could
        // change the table, and the table keeps each item alive while it is borrowed.
        unsafe {
            let _top = Top(state, ffi::lua_gettop(state));
            if ffi::lua_type(state, self.index) != ffi::LUA_TTABLE || ffi::lua_getmetatable(state, self.index) != 0 {
                return None;
            }
            let mut items = Vec::new();
            ffi::lua_pushnil(state);
            while ffi::lua_next(state, self.index) != 0 {
                let is_next =
                    ffi::lua_isinteger(state, -2) != 0 && ffi::lua_tointeger(state, -2) == items.len() as i64 + 1;
                if !is_next || ffi::lua_type(state, -1) != ffi::LUA_TUSERDATA {
                    return None;
                }
                let item = self.raw.pop::<UserDataRef<T>>().ok()?;
                items.push(T::clone(&item));
            }
            Some(items)
        }
    }

    pub fn into_value(mut self) -> Value {
        self.value.take().unwrap_or_else(|| self.new_reference())
    }

    fn new_reference(&self) -> Value {
        // SAFETY: a spare slot takes the copy, on the stack that mlua is using.
        unsafe {
            ffi::lua_pushvalue(self.state, self.index);
            self.raw.pop_value()
        }
    }
}

impl Deref for Field<'_> {
    type Target = Value;

    fn deref(&self) -> &Value {
        self.value.get_or_init(|| self.new_reference())
    }
}
