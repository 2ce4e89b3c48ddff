//! Knows whether a yield would reach the engine: every coroutine on the way must be one that passes it up.

use std::cell::Cell;
use std::ffi::c_int;
use std::ptr::null_mut;

use mlua::ffi::{self, lua_State};
use mlua::{Lua, Thread};

use super::mark::Mark;

/// Its pointers are only ever compared.
#[derive(Clone, Copy)]
pub(super) struct YieldPath {
    /// The engine's coroutine, which scripts take for the main thread.
    root: *mut lua_State,
    /// The coroutine whose yield would be passed all the way up, if there is one.
    end: *mut lua_State,
}

thread_local! {
    static PATH: Cell<YieldPath> = const { Cell::new(YieldPath { root: null_mut(), end: null_mut() }) };
}

impl YieldPath {
    /// Starts a path at a coroutine that the engine resumes, and gives the one to [`restore`](Self::restore).
    pub fn begin(root: *mut lua_State) -> Self {
        PATH.replace(Self { root, end: root })
    }

    pub fn restore(self) {
        PATH.set(self);
    }
}

pub(super) fn is_root(state: *mut lua_State) -> bool {
    PATH.get().root == state
}

/// # Safety
/// `state` is live.
unsafe fn reaches_engine(state: *mut lua_State) -> bool {
    // SAFETY: as the caller vouches.
    PATH.get().end == state && unsafe { ffi::lua_isyieldable(state) != 0 }
}

/// Leads the path on from `state` to `coroutine` while `resume` runs that.
///
/// # Safety
/// `state` is live, and `resume` returns rather than raising a Lua error.
pub(super) unsafe fn through(
    state: *mut lua_State,
    coroutine: *mut lua_State,
    resume: impl FnOnce() -> c_int,
) -> c_int {
    // SAFETY: as the caller vouches.
    let end = if unsafe { reaches_engine(state) } { coroutine } else { null_mut() };
    let outer = PATH.replace(YieldPath { end, ..PATH.get() });
    let status = resume();
    outer.restore();
    status
}

/// Whether the API function that is running can yield to the engine.
pub(in crate::script) fn can_yield(lua: &Lua) -> bool {
    // SAFETY: mlua's current state is live.
    lua.exec_raw_lua(|raw| unsafe { reaches_engine(raw.state()) })
}

/// Gives the engine's coroutine back the mark that mlua took off it, so that no script resumes or closes it meanwhile.
pub(in crate::script) async fn while_waiting<T>(thread: &Thread, wait: impl Future<Output = T>) -> T {
    // SAFETY: the coroutine has just yielded the mark, so it has room for it.
    unsafe { ffi::lua_pushlightuserdata(thread.state(), Mark::Wait.address()) };
    let result = wait.await;
    // SAFETY: `thread` keeps the coroutine alive, and the frame that yielded holds nothing else.
    unsafe { ffi::lua_settop(thread.state(), 0) };
    result
}
