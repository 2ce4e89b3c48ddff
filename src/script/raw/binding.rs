//! Makes a handler's `args` and `opts` inside its own coroutine, for the usual call, whose values are all scalars.
//!
//! That needs no reference of mlua's, and a table that the handler has no parameter for is never made.

use std::borrow::Cow;
use std::cell::Cell;
use std::ffi::c_int;

use mlua::ffi::{self, lua_Debug, lua_State};
use mlua::{Function, MultiValue, Nil, Thread};

use crate::command::{Bound, Slot, Value};
use crate::os::bytes;

type Entry<'a> = (Slot<'a>, Bound);

/// Where the [runner](super::runner) finds the parts of such a call. Index 1 is left for its message handler.
const HANDLER: c_int = 2;
const ARGS: c_int = 3;
const OPTS: c_int = 4;
const INPUT: c_int = 5;

thread_local! {
    /// It does not travel on Lua's stack, where a script could keep it or forge one.
    static LENT: Cell<Option<*const [Entry<'static>]>> = const { Cell::new(None) };
}

/// A binding whose values go to Lua as they are.
#[derive(Clone, Copy)]
pub(crate) struct PlainBinding<'a>(&'a [Entry<'a>]);

impl<'a> PlainBinding<'a> {
    pub fn of(binding: &'a [Entry<'a>]) -> Option<Self> {
        let is_plain = |(slot, bound): &Entry| match bound {
            Bound::Missing => true,
            _ if slot.rule().secret => false,
            Bound::Final(Value::Text(text)) => matches!(bytes::unescape(text), Cow::Borrowed(_)),
            Bound::Final(Value::Integer(_) | Value::Float(_) | Value::Boolean(_)) => true,
            _ => false,
        };
        binding.iter().all(is_plain).then_some(Self(binding))
    }

    /// Starts `runner`, a fresh coroutine of the [runner](super::runner), on a call of `handler`.
    pub(in crate::script) fn start(
        self,
        runner: &Thread,
        handler: &Function,
        input: &Function,
    ) -> mlua::Result<MultiValue> {
        struct Restore(Option<*const [Entry<'static>]>);
        impl Drop for Restore {
            fn drop(&mut self) {
                LENT.set(self.0);
            }
        }
        let entries = std::ptr::slice_from_raw_parts(self.0.as_ptr().cast(), self.0.len());
        let _outer = Restore(LENT.replace(Some(entries)));
        runner.resume((Nil, handler, Nil, Nil, input))
    }
}

/// Puts the tables in their places, if the call was started by a [`PlainBinding`].
///
/// # Safety
/// `state` is running a C function that has pushed nothing, and no caller up to Lua holds a value with a destructor.
pub(super) unsafe fn fill_in(state: *mut lua_State) -> bool {
    // SAFETY: `start` borrows the entries for as long as they are lent, and this does not yield. The places exist, and
    // the free slots suffice. Running out of memory ends the coroutine with that error, and nothing here needs dropping.
    unsafe {
        if ffi::lua_type(state, 1) != ffi::LUA_TNIL || ffi::lua_gettop(state) != INPUT {
            return false;
        }
        let Some(entries) = LENT.take() else { return false };
        let entries = &*entries;
        let (params, options) = entries.split_at(entries.iter().take_while(|entry| is_param(entry)).count());
        let taken = parameter_count(state, HANDLER);
        if taken >= 1 {
            push_table(state, params, params.len());
            ffi::lua_replace(state, ARGS);
        }
        if taken >= 2 {
            push_table(state, options, 0);
            ffi::lua_replace(state, OPTS);
        }
    }
    true
}

fn is_param((slot, _): &Entry) -> bool {
    matches!(slot, Slot::Param(_))
}

/// How many arguments the function at `index` can see.
unsafe fn parameter_count(state: *mut lua_State, index: c_int) -> u8 {
    // SAFETY: callers have a free slot. Zeros are a valid record, and `lua_getinfo` pops the function that it is given.
    unsafe {
        if ffi::lua_type(state, index) != ffi::LUA_TFUNCTION {
            return u8::MAX;
        }
        let mut function: lua_Debug = std::mem::zeroed();
        ffi::lua_pushvalue(state, index);
        ffi::lua_getinfo(state, c">u".as_ptr(), &mut function);
        if function.isvararg == 0 { function.nparams } else { u8::MAX }
    }
}

/// The first `numbered` entries are also under their positions.
unsafe fn push_table(state: *mut lua_State, entries: &[Entry], numbered: usize) {
    // SAFETY: callers have four free slots, and can take an error. Lua copies each string.
    unsafe {
        let push_text = |text: &str| _ = ffi::lua_pushlstring(state, text.as_ptr().cast(), text.len());
        ffi::lua_createtable(state, numbered as c_int, entries.len() as c_int);
        for (position, (slot, bound)) in entries.iter().enumerate() {
            let Bound::Final(value) = bound else { continue };
            push_text(match slot {
                Slot::Param(param) => &param.field,
                Slot::Option(option) => &option.field,
            });
            match value {
                Value::Text(text) => push_text(text),
                Value::Integer(integer) => ffi::lua_pushinteger(state, *integer),
                Value::Float(float) => ffi::lua_pushnumber(state, *float),
                Value::Boolean(boolean) => ffi::lua_pushboolean(state, c_int::from(*boolean)),
                _ => ffi::lua_pushnil(state),
            }
            if position < numbered {
                ffi::lua_pushvalue(state, -1);
                ffi::lua_rawseti(state, -4, position as ffi::lua_Integer + 1);
            }
            ffi::lua_rawset(state, -3);
        }
    }
}
