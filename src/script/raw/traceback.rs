//! `debug.traceback`, without the levels that the shell adds.

use std::ffi::c_int;

use mlua::ffi::{self, lua_Debug, lua_State};

use super::closure::call_standard;
use super::coroutine::wrapped_body;
use super::own_chunk::OWN_CHUNK;

const HEADING: &[u8] = b"stack traceback:";
const SKIPPING: &[u8] = b"\n\t...\t(skipping ";
const WRAPPED_BODY: &[u8] = b"\n\t[C]: in ?";

/// How many levels Lua shows after those that it skips.
const LAST_LEVELS: c_int = 11;

/// Leaves out the lines of the shell's own Lua functions.
pub(super) unsafe extern "C-unwind" fn traceback(state: *mut lua_State) -> c_int {
    let is_own = |line: &[u8]| line.strip_prefix(b"\t").is_some_and(|line| line.starts_with(OWN_CHUNK.as_bytes()));
    // SAFETY: the standard function's result stays on the stack, which keeps its bytes alive. The free slots suffice.
    unsafe {
        call_standard(state);
        if ffi::lua_type(state, -1) != ffi::LUA_TSTRING {
            return 1;
        }
        let traced = if ffi::lua_isthread(state, 1) != 0 { ffi::lua_tothread(state, 1) } else { state };
        drop_wrapped_body(state, traced);
        let text = top_bytes(state);
        let (mut kept_from, mut at) = (0, 0);
        ffi::lua_pushstring(state, c"".as_ptr());
        for line in text.split(|&byte| byte == b'\n') {
            if at > 0 && is_own(line) {
                push(state, &text[kept_from..at - 1]);
                ffi::lua_concat(state, 2);
                kept_from = at + line.len();
            }
            at += line.len() + 1;
        }
        push(state, &text[kept_from..]);
        ffi::lua_concat(state, 2);
    }
    1
}

/// Pushes the traceback on top of the stack again without its last level, if that is the one of `coroutine.wrap`.
unsafe fn drop_wrapped_body(state: *mut lua_State, traced: *mut lua_State) {
    // SAFETY: callers have a string on top, and keep `traced` alive. Every string that is read stays on the stack.
    unsafe {
        let Some(text) = top_bytes(state).strip_suffix(WRAPPED_BODY) else { return };
        let Some(last) = wrapped_level(state, traced) else { return };
        let heading = rfind(text, HEADING).unwrap_or(0);
        let Some(skip) = rfind(text, SKIPPING).filter(|skip| *skip > heading) else { return push(state, text) };
        // A skipped level takes its place. Lua leaves out one more than it says, and never says none.
        let digits = text[skip + SKIPPING.len()..].iter().take_while(|byte| byte.is_ascii_digit());
        let skipped = digits.take(9).fold(0, |number, digit| number * 10 + c_int::from(digit - b'0')) - 1;
        ffi::luaL_traceback(state, traced, std::ptr::null(), last - LAST_LEVELS - c_int::from(skipped == 0));
        let rest = &top_bytes(state)[HEADING.len()..];
        push(state, &text[..skip]);
        let format = if skipped == 0 { c"" } else { c"\n\t...\t(skipping %d levels)" };
        ffi::lua_pushfstring(state, format.as_ptr(), skipped);
        push(state, rest.strip_suffix(WRAPPED_BODY).unwrap_or(rest));
        ffi::lua_concat(state, 3);
    }
}

/// The last level of `traced`, if `coroutine.wrap` made it.
unsafe fn wrapped_level(state: *mut lua_State, traced: *mut lua_State) -> Option<c_int> {
    // SAFETY: zeros are a valid record, which Lua fills in. The function goes onto a free slot of `state`, and off again.
    unsafe {
        let mut frame: lua_Debug = std::mem::zeroed();
        let mut last = 0;
        for step in (0..21).rev().map(|power| 1 << power) {
            last += if ffi::lua_getstack(traced, last + step, &mut frame) != 0 { step } else { 0 };
        }
        if ffi::lua_getstack(traced, last, &mut frame) == 0 {
            return None;
        }
        ffi::lua_getinfo(state, c"f".as_ptr(), &mut frame);
        let function = ffi::lua_tocfunction(state, -1);
        ffi::lua_pop(state, 1);
        function.filter(|function| std::ptr::fn_addr_eq(*function, wrapped_body as ffi::lua_CFunction)).map(|_| last)
    }
}

fn rfind(text: &[u8], wanted: &[u8]) -> Option<usize> {
    text.windows(wanted.len()).rposition(|window| window == wanted)
}

unsafe fn top_bytes<'a>(state: *mut lua_State) -> &'a [u8] {
    let mut length = 0;
    // SAFETY: callers have a string on top, and keep it on the stack while they use its bytes.
    unsafe {
        let start = ffi::lua_tolstring(state, -1, &mut length);
        std::slice::from_raw_parts(start.cast(), length)
    }
}

unsafe fn push(state: *mut lua_State, bytes: &[u8]) {
    // SAFETY: callers have a free slot.
    unsafe { ffi::lua_pushlstring(state, bytes.as_ptr().cast(), bytes.len()) };
}
