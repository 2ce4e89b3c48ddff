//! The debug hook that stops a busy script.
//!
//! A permanent hook doubles the cost of Lua, so this one is armed only on demand, by interrupting the engine's
//! thread, and disarms itself. It is a raw hook because an error from mlua's safe one corrupts captured locals.

use std::cell::RefCell;
use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use mlua::ffi::{self, lua_Debug, lua_State};
use mlua::{Lua, Thread};

use super::mark::Mark;
use super::pipe_ends::PipeEnds;
use super::yield_path::YieldPath;
use crate::os::interrupt::{Target, with_target};

/// How many instructions a permanent hook lets pass.
const PERMANENT_INTERVAL: c_int = 1000;

thread_local! {
    static CALL: RefCell<Option<Rc<dyn Hooked>>> = const { RefCell::new(None) };
}

pub(in crate::script) enum HookAction {
    GoOn,
    /// Raise the cancel once, and let cleanup run.
    Raise,
    /// Raise it at every instruction, which nothing survives.
    KeepRaising,
}

/// The call into Lua that the hook serves.
pub(in crate::script) trait Hooked: PipeEnds {
    /// Whether the hook is armed by a signal, and so can be disarmed in between.
    fn uses_signals(&self) -> bool;
    /// Whether the script has been told of a cancel.
    fn is_stopped(&self) -> bool;
    /// Does what other threads have asked for while the script was busy.
    fn attend(&self) -> HookAction;
}

/// While it lives, the hook serves one call. Shells that call each other on one thread nest these.
pub(in crate::script) struct Running<'a> {
    outer: (*mut lua_State, Option<Rc<dyn Hooked>>),
    outer_path: YieldPath,
    _thread: &'a Thread,
}

impl<'a> Running<'a> {
    pub fn new(thread: &'a Thread, call: Rc<dyn Hooked>) -> Self {
        let state = with_target(|target| target.running.swap(thread.state().cast(), Relaxed)).cast();
        Self { outer: (state, CALL.replace(Some(call))), outer_path: YieldPath::begin(thread.state()), _thread: thread }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        with_target(|target| target.running.store(self.outer.0.cast(), Relaxed));
        self.outer_path.restore();
        drop(CALL.replace(self.outer.1.take()));
        // A signal that was meant for the outer script may have been spent on this one.
        if !self.outer.0.is_null() {
            arm_from_signal();
        }
    }
}

/// Whether the running script has been told of a cancel. If that changes during a protected call, the cancel was raised
/// inside it, whatever the call ends with.
pub(super) fn is_stopped() -> bool {
    CALL.with_borrow(|call| call.as_ref().is_some_and(|call| call.is_stopped()))
}

/// Visits the call that is being served, if `state` is known to be running for it. `visit` must run no Lua code.
pub(super) fn with_call_on<T>(state: *mut lua_State, visit: impl FnOnce(&dyn Hooked) -> Option<T>) -> Option<T> {
    let is_running = with_target(running_in) == state;
    CALL.with_borrow(|call| visit(call.as_deref().filter(|_| is_running)?))
}

/// Has the hook called before the running coroutine's next instruction.
pub(in crate::script) fn arm_from_signal() {
    with_target(arm_target);
}

fn running_in(target: &Target) -> *mut lua_State {
    target.running.load(Relaxed).cast()
}

/// The same for a thread that is interrupted.
pub(in crate::script) fn arm_target(target: &Target) {
    let state = running_in(target);
    if !state.is_null() {
        target.wanted.store(true, Relaxed);
        // SAFETY: a target holds only a coroutine that a `Running` borrows or that a call of `running` keeps alive.
        // Lua allows `lua_sethook` wherever the thread that runs the state has been stopped, as by a signal.
        unsafe { ffi::lua_sethook(state, Some(hook), ffi::LUA_MASKCOUNT, 1) };
    }
}

/// Points the hook at `state` while `run` passes control to it.
///
/// Afterwards the hook goes back to where it was, which need not be the caller's state: a host or a C module can
/// resume a coroutine unseen, and then free it.
///
/// # Safety
/// `state` stays alive throughout, and `run` returns rather than raising a Lua error.
pub(super) unsafe fn running(state: *mut lua_State, run: impl FnOnce() -> c_int) -> c_int {
    let outer = with_target(running_in);
    // Outside a `Running`, as in a host's own call, there is no call to serve.
    if outer.is_null() {
        return run();
    }
    switch_to(state);
    let status = run();
    switch_to(outer);
    status
}

/// Takes a wanted hook along.
fn switch_to(state: *mut lua_State) {
    with_target(|target| {
        target.running.store(state.cast(), Relaxed);
        std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        if target.wanted.load(Relaxed) {
            arm_target(target);
        }
    });
}

/// For hosts that allow no signal. Coroutines inherit the hook from the one that makes them.
pub(in crate::script) fn install_permanent(lua: &Lua) {
    // SAFETY: the state is alive for as long as `lua` is borrowed.
    unsafe { ffi::lua_sethook(lua.current_thread().state(), Some(hook), ffi::LUA_MASKCOUNT, PERMANENT_INTERVAL) };
}

/// Disarms the hook first, so that a signal which arrives meanwhile arms it anew.
fn consult(state: *mut lua_State) -> HookAction {
    let Some(call) = CALL.with_borrow(Clone::clone) else { return HookAction::GoOn };
    with_target(|target| target.wanted.store(false, Relaxed));
    let mask = if call.uses_signals() { 0 } else { ffi::LUA_MASKCOUNT };
    // SAFETY: Lua called the hook with this state, so it is alive.
    unsafe { ffi::lua_sethook(state, Some(hook), mask, PERMANENT_INTERVAL) };
    catch_unwind(AssertUnwindSafe(|| call.attend())).unwrap_or(HookAction::Raise)
}

unsafe extern "C-unwind" fn hook(state: *mut lua_State, _: *mut lua_Debug) {
    match consult(state) {
        HookAction::GoOn => return,
        HookAction::Raise => {}
        HookAction::KeepRaising => arm_from_signal(),
    }
    // SAFETY: a count hook may raise an error, and Lua gives it free stack slots. Nothing here needs dropping.
    unsafe { Mark::Cancel.raise(state) };
}
