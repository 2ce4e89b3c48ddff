//! The two private values that scripts see pass by.
//!
//! `Wait` is yielded by a waiting call and travels up through the user's own coroutines to the engine. `Cancel` is raised
//! by a cancel, and no protected call keeps it.

use std::ffi::{c_int, c_void};

use mlua::ffi::{self, lua_State};
use mlua::{LightUserData, Value};

static MARKS: [u8; 2] = [0; 2];

#[derive(Clone, Copy)]
pub(in crate::script) enum Mark {
    Wait,
    Cancel,
}

impl Mark {
    pub(super) fn address(self) -> *mut c_void {
        (&raw const MARKS[self as usize]).cast_mut().cast()
    }

    pub fn is(self, value: &Value) -> bool {
        *value == Value::LightUserData(LightUserData(self.address()))
    }

    /// # Safety
    /// `state` is live, and has a value on its stack.
    pub(super) unsafe fn is_on_top(self, state: *mut lua_State) -> bool {
        // SAFETY: the caller vouches for the state; for any other type of value this gives another pointer or null.
        unsafe { ffi::lua_touserdata(state, -1) == self.address() }
    }

    /// # Safety
    /// `state` is running a C function or a hook, and has a free stack slot.
    pub(super) unsafe fn raise(self, state: *mut lua_State) -> c_int {
        // SAFETY: as the caller vouches.
        unsafe {
            ffi::lua_pushlightuserdata(state, self.address());
            ffi::lua_error(state)
        }
    }
}
