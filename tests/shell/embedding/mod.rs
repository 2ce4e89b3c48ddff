//! The library, as a host program uses it.

mod async_commands;
#[cfg(feature = "clap")]
mod clap_bridge;
mod commands;
mod declarations;
mod drawn;
mod examples;
mod fidelity;
mod functions;
mod overlay;
mod pipes;
mod requests;
mod running;
mod sources;
mod sql;

use moonshell::{Builder, Shell};

/// A shell whose command `go` runs `body`, on line 1.
fn going(body: &str) -> Builder {
    Shell::builder().source(
        "app.lua",
        format!("command {{ name = 'go', params = {{ 'words...' }}, run = function(args) {body} end }}"),
    )
}
