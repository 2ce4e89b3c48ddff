//! Everything that touches Lua: loading an app, checking its declarations, calling its functions, and the `shell` table.
//!
//! The engine deals in [`Callback`](crate::command::Callback) ids and opaque [`Object`]s. Scripts reach back into it
//! through the [`EngineCalls`] trait.

mod api;
mod app;
mod context;
mod declare;
mod help;
pub(crate) mod host;
mod raw;
mod run;
mod value;
mod vm;

pub use app::Reload;
pub(crate) use app::{Hook, Load, Sources, lua_files};
pub(crate) use context::{
    Activity, Capture, CommandInput, Context, Emitted, EngineCalls, FileSink, JobInfo, Keep, Later, Output, Pipe,
    Produced, Runnable,
};
pub(crate) use help::HelpRenderer;
pub(crate) use host::lend_state;
pub(crate) use raw::PlainBinding;
pub(crate) use run::{
    Arguments, HookArguments, build_arguments, build_leniently, call_info, check_available, commit_load,
    has_finalizers, new_runtime, roll_back_load, run_after_hooks, run_answer_completer, run_before_hooks,
    run_completer, run_finalizers, run_handler, run_hooks, run_key_handler, run_module_hook, run_plain_handler,
    run_prompt_function, run_scripts, run_unknown_hook, shut_down, stage_load,
};
#[cfg(feature = "cli")]
pub(crate) use run::{run_test, test_cases};
pub use value::Failure;
pub(crate) use value::{Columns, Fault, Object, status};
pub(crate) use vm::{Runtime, RuntimeOptions};
