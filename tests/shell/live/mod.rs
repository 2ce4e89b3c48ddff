//! Cancelling, reloading, and what scripts can do while they run.

mod blocking;
mod cancel;
mod children;
mod files;
mod formats;
mod hooks;
mod io_library;
mod limits;
mod lua_prompt;
mod ordinary_lua;
mod parallel;
mod piped_input;
mod program_options;
mod programs;
mod reload;
mod sandbox;
mod standard_library;
mod time;
mod unclosed_programs;
#[cfg(unix)]
mod unix_files;
