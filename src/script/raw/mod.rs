//! The few things that need Lua's C API: the cancel hook, and stand-ins for `pcall` and the coroutine functions.
//!
//! Lua leaves these functions by `longjmp`, so none of them holds a value with a destructor while it calls Lua.

mod base;
mod binding;
mod closure;
mod collector;
mod copy;
mod coroutine;
mod fields;
mod functions;
mod hook;
mod io;
mod known_fields;
mod luv;
mod main_thread;
mod mark;
mod own_chunk;
mod pipe_ends;
mod protect;
mod traceback;
mod trampoline;
mod yield_path;

pub(super) use base::FINALIZABLE;
pub(crate) use binding::PlainBinding;
pub(super) use collector::{defer_collection, is_finalizing};
pub(super) use copy::copy_table;
pub(super) use fields::{Scalar, flat_fields, sequence_length};
pub(super) use functions::{
    api_function, luv_guard, main_thread_caller, print_function, replace_standard_functions, require, runner,
    set_dispatcher, set_numbered,
};
pub(super) use hook::{HookAction, Hooked, Running, arm_from_signal, arm_target, install_permanent};
pub(super) use io::functions::replace_io_functions;
pub(super) use known_fields::{Field, known_fields};
pub(super) use mark::Mark;
pub(super) use own_chunk::OWN_CHUNK;
pub(super) use pipe_ends::{PipeEnds, emit_function, input_function};
pub(super) use trampoline::{MOST_ARGUMENTS, Tag};
pub(super) use yield_path::{can_yield, while_waiting};
