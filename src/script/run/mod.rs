//! What the engine has scripts do: setting the state up, loading an app, and calling its functions.

mod arguments;
#[cfg(test)]
mod builtins_table;
mod completers;
mod finalizers;
mod handlers;
mod hooks;
mod prompt;
mod session_options;
#[cfg(feature = "toml")]
mod settings_file;
mod setup;
mod staging;
mod standard_library;
#[cfg(feature = "cli")]
mod testing;
mod warnings;

pub(crate) use arguments::{Arguments, build_arguments, build_leniently};
pub(crate) use completers::{run_answer_completer, run_completer};
pub(crate) use finalizers::{has_finalizers, run_finalizers};
pub(crate) use handlers::{run_handler, run_plain_handler, run_unknown_hook};
pub(crate) use hooks::{
    HookArguments, call_info, check_available, run_after_hooks, run_before_hooks, run_hooks, run_module_hook,
};
pub(crate) use prompt::{run_key_handler, run_prompt_function};
pub(crate) use setup::{new_runtime, shut_down};
pub(crate) use staging::{commit_load, roll_back_load, run_scripts, stage_load};
#[cfg(feature = "cli")]
pub(crate) use testing::{run_test, test_cases};
