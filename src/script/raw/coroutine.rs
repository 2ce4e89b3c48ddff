//! `coroutine.resume`, `wrap`, `close` and `status`, which pass waits and cancels up and tell the hook which coroutine runs.

use std::ffi::{CStr, c_int};

use mlua::ffi::{self, lua_KContext, lua_State};
use mlua::{Function, Lua};

use super::closure::call_standard;
use super::hook::{is_stopped, running};
use super::mark::Mark;
use super::protect::{self, Catch};
use super::yield_path;

/// How the caller wants its results: after a flag, as from `resume`, or bare, as from a wrapped function.
const FLAGGED: lua_KContext = 0;
const BARE: lua_KContext = 1;

/// The registry's key for the standard `close`. `lua_resetthread` would forget how deep the C stack is.
const STANDARD_CLOSE: &CStr = c"moonshell.close";

const NOT_SUSPENDED: &CStr = c"cannot resume non-suspended coroutine";

pub(super) fn prepare(lua: &Lua, close: Function) -> mlua::Result<()> {
    // `lua_resume` makes these strings outside any protected call, where running out of memory aborts the process.
    // It needs no memory for a short string that exists already.
    let refusals = [NOT_SUSPENDED, c"cannot resume dead coroutine", c"C stack overflow"];
    lua.set_named_registry_value("moonshell.refusals", refusals)?;
    lua.set_named_registry_value(&STANDARD_CLOSE.to_string_lossy(), close)
}

pub(super) unsafe extern "C-unwind" fn resume(state: *mut lua_State) -> c_int {
    // SAFETY: Lua calls this with a live state, and the argument is checked.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TTHREAD);
        begin(state, FLAGGED)
    }
}

pub(super) unsafe extern "C-unwind" fn wrap(state: *mut lua_State) -> c_int {
    // SAFETY: the checked function moves into a closure, and that onto the empty stack of a new coroutine.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TFUNCTION);
        let coroutine = ffi::lua_newthread(state);
        ffi::lua_pushvalue(state, 1);
        ffi::lua_pushcclosure(state, wrapped_body, 1);
        ffi::lua_xmove(state, coroutine, 1);
        ffi::lua_pushcclosure(state, call_wrapped, 1);
    }
    1
}

/// Closes to-be-closed variables inside the coroutine, where they can still wait.
pub(super) unsafe extern "C-unwind" fn wrapped_body(state: *mut lua_State) -> c_int {
    // SAFETY: two of a C function's free slots take what `call` expects under the arguments.
    unsafe {
        ffi::lua_pushboolean(state, 1);
        ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
        ffi::lua_rotate(state, 1, 2);
        protect::call(state, Catch::Nothing)
    }
}

unsafe extern "C-unwind" fn call_wrapped(state: *mut lua_State) -> c_int {
    // SAFETY: Lua is running this closure on `state`.
    unsafe { begin(state, BARE) }
}

/// `resume` has its coroutine at index 1, and a wrapped function as its upvalue, which `debug` may have replaced.
#[inline(always)]
unsafe fn coroutine_of(state: *mut lua_State, form: lua_KContext) -> *mut lua_State {
    // SAFETY: `state` is running one of those two, and nothing here needs dropping.
    unsafe {
        let coroutine = ffi::lua_tothread(state, if form == BARE { ffi::lua_upvalueindex(1) } else { 1 });
        if coroutine.is_null() {
            ffi::luaL_error(state, c"coroutine expected".as_ptr());
        }
        coroutine
    }
}

/// Gives a wrapped function its coroutine at index 1 too, for what follows a failure.
unsafe fn coroutine_to_bottom(state: *mut lua_State, form: lua_KContext) {
    // SAFETY: `state` is running `resume` or a wrapped function, and callers have a free slot.
    unsafe {
        if form == BARE {
            ffi::lua_pushvalue(state, ffi::lua_upvalueindex(1));
            ffi::lua_insert(state, 1);
            ffi::luaL_checktype(state, 1, ffi::LUA_TTHREAD);
        }
    }
}

/// Starts a transfer, unless another task's is under way: that task's wait must not be cut short.
#[inline(always)]
unsafe fn begin(state: *mut lua_State, form: lua_KContext) -> c_int {
    // SAFETY: `state` is running `resume` or a wrapped function, as `form` says.
    unsafe {
        let coroutine = coroutine_of(state, form);
        if is_waiting(coroutine) {
            return refuse(state, NOT_SUSPENDED, form);
        }
        transfer(state, coroutine, form)
    }
}

/// A coroutine keeps the mark that it yielded for as long as it waits.
unsafe fn is_waiting(coroutine: *mut lua_State) -> bool {
    // SAFETY: callers keep the coroutine alive, and its top is read only if it has one.
    unsafe {
        ffi::lua_status(coroutine) == ffi::LUA_YIELD
            && ffi::lua_gettop(coroutine) > 0
            && Mark::Wait.is_on_top(coroutine)
    }
}

/// Resumes the coroutine with the values on the stack, other than itself.
#[inline(always)]
unsafe fn transfer(state: *mut lua_State, coroutine: *mut lua_State, form: lua_KContext) -> c_int {
    // SAFETY: the running function keeps the coroutine alive. Each move between the two stacks is preceded by a check
    // for room, or fits in the slots that a C function starts with. `lua_resume` always returns.
    unsafe {
        let (given, mut returned) = (ffi::lua_gettop(state) - c_int::from(form == FLAGGED), 0);
        if given > 0 {
            if ffi::lua_checkstack(coroutine, given) == 0 {
                return refuse(state, c"too many arguments to resume", form);
            }
            ffi::lua_xmove(state, coroutine, given);
        }
        let (in_cleanup, resume) = (is_stopped(), || ffi::lua_resume(coroutine, state, given, &mut returned));
        let status = yield_path::through(state, coroutine, || running(coroutine, resume));
        if status > ffi::LUA_YIELD {
            return pass_error(state, coroutine, in_cleanup, form);
        }
        if status == ffi::LUA_YIELD && returned == 1 && Mark::Wait.is_on_top(coroutine) {
            ffi::lua_pushcfunction(state, wait);
            ffi::lua_callk(state, 0, ffi::LUA_MULTRET, form, Some(go_on));
            return go_on(state, ffi::LUA_OK, form);
        }
        if returned >= ffi::LUA_MINSTACK - 1 && ffi::lua_checkstack(state, returned + 1) == 0 {
            ffi::lua_pop(coroutine, returned);
            return refuse(state, c"too many results to resume", form);
        }
        ffi::lua_xmove(coroutine, state, returned);
        if form == BARE { returned } else { flag(state, true) }
    }
}

/// Hands the result of a wait down to the coroutine.
#[inline(never)]
unsafe extern "C-unwind" fn go_on(state: *mut lua_State, _: c_int, form: lua_KContext) -> c_int {
    // SAFETY: it continues `transfer`, in the same function of Lua. A coroutine that waits has the mark on its stack.
    unsafe {
        let coroutine = coroutine_of(state, form);
        if is_waiting(coroutine) {
            ffi::lua_pop(coroutine, 1);
        }
        transfer(state, coroutine, form)
    }
}

#[cold]
unsafe fn pass_error(state: *mut lua_State, coroutine: *mut lua_State, in_cleanup: bool, form: lua_KContext) -> c_int {
    // SAFETY: the coroutine has its error on top, and a C function has room for that and for `call_close`.
    unsafe {
        ffi::lua_xmove(coroutine, state, 1);
        coroutine_to_bottom(state, form);
        if Mark::Cancel.is_on_top(state) || (is_stopped() && !in_cleanup) {
            call_close(state);
            ffi::lua_settop(state, 0);
            return Mark::Cancel.raise(state);
        }
        fail(state, form)
    }
}

/// Passes a wait up. It is a call of its own because mlua empties the frame that yields, which would lose the coroutine.
unsafe extern "C-unwind" fn wait(state: *mut lua_State) -> c_int {
    // SAFETY: Lua gives a C function free slots.
    unsafe {
        ffi::lua_pushlightuserdata(state, Mark::Wait.address());
        ffi::lua_yield(state, 1)
    }
}

/// Returns the whole stack, with a flag in place of the coroutine.
unsafe fn flag(state: *mut lua_State, succeeded: bool) -> c_int {
    // SAFETY: callers leave one free slot, and have a value at index 1.
    unsafe {
        ffi::lua_pushboolean(state, c_int::from(succeeded));
        ffi::lua_replace(state, 1);
        ffi::lua_gettop(state)
    }
}

/// Reports the error at index 2.
unsafe fn fail(state: *mut lua_State, form: lua_KContext) -> c_int {
    // SAFETY: callers leave exactly the coroutine and the error on the stack of a C function.
    unsafe {
        if form == FLAGGED {
            return flag(state, false);
        }
        // As in standard Lua, a message gets the place of the call, unless it is about memory.
        if ffi::lua_type(state, 2) == ffi::LUA_TSTRING
            && ffi::lua_status(ffi::lua_tothread(state, 1)) != ffi::LUA_ERRMEM
        {
            ffi::luaL_where(state, 1);
            ffi::lua_insert(state, 2);
            ffi::lua_concat(state, 2);
        }
        ffi::lua_error(state)
    }
}

unsafe fn refuse(state: *mut lua_State, message: &CStr, form: lua_KContext) -> c_int {
    // SAFETY: the stack holds no more than the function's arguments, so it has the slots that a C function starts with.
    unsafe {
        coroutine_to_bottom(state, form);
        ffi::lua_settop(state, 1);
        ffi::lua_pushstring(state, message.as_ptr());
        fail(state, form)
    }
}

pub(super) unsafe extern "C-unwind" fn close(state: *mut lua_State) -> c_int {
    // SAFETY: index 1 is checked to be a coroutine, and is all that is left on the stack of a C function.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TTHREAD);
        ffi::lua_settop(state, 1);
        if is_waiting(ffi::lua_tothread(state, 1)) {
            return ffi::luaL_error(state, c"cannot close a normal coroutine".as_ptr());
        }
        let in_cleanup = is_stopped();
        let status = call_close(state);
        if Mark::Cancel.is_on_top(state) || (is_stopped() && !in_cleanup) {
            return Mark::Cancel.raise(state);
        }
        if status != ffi::LUA_OK {
            return fail(state, BARE);
        }
        ffi::lua_gettop(state) - 1
    }
}

/// A coroutine that waits is active but not running, and so nobody else's to resume.
pub(super) unsafe extern "C-unwind" fn status(state: *mut lua_State) -> c_int {
    // SAFETY: index 1 is checked to be a coroutine, and Lua gives a C function free slots.
    unsafe {
        ffi::luaL_checktype(state, 1, ffi::LUA_TTHREAD);
        if !is_waiting(ffi::lua_tothread(state, 1)) {
            return call_standard(state);
        }
        ffi::lua_pushstring(state, c"normal".as_ptr());
    }
    1
}

/// Closes the coroutine at index 1, and pushes the results or the error.
unsafe fn call_close(state: *mut lua_State) -> c_int {
    // SAFETY: callers have a coroutine at index 1 and two free slots. The call is protected, so it returns.
    unsafe {
        ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, STANDARD_CLOSE.as_ptr());
        ffi::lua_pushvalue(state, 1);
        running(ffi::lua_tothread(state, 1), || ffi::lua_pcall(state, 1, ffi::LUA_MULTRET, 0))
    }
}
