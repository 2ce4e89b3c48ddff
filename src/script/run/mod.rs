//! What the engine has scripts do: setting the state up, loading an app, and calling its functions.

mod arguments;
mod finalizers;
mod handlers;
mod staging;
pub(super) mod standard_library;
#[cfg(feature = "cli")]
mod testing;
pub(super) mod warnings;

pub(crate) use arguments::Arguments;
pub(super) use arguments::remember_secret;
pub(crate) use handlers::HookArguments;
