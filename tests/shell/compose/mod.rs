//! Pipes, filters, redirection, command files, aliases, jobs and `watch`.

mod aliases;
mod emit;
mod filters;
mod formats;
mod jobs;
mod long_pipes;
mod pipes;
mod redirection;
mod watch;
