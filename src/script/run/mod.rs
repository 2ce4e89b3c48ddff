//! What the engine has scripts do: setting the state up, loading an app, and calling its functions.

mod arguments;
mod completers;
mod finalizers;
mod handlers;
mod hooks;
mod prompt;
mod setup;
mod staging;
mod standard_library;
#[cfg(feature = "cli")]
mod testing;
mod warnings;

pub(crate) use arguments::Arguments;
pub(crate) use hooks::HookArguments;
