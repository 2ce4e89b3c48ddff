//! Linux, macOS and the BSDs.

use std::path::Path;
use std::process::Command;

use crate::support::app::MOONSHELL;

pub fn symlink(target: impl AsRef<Path>, link: impl AsRef<Path>) {
    std::os::unix::fs::symlink(target, link).unwrap();
}

/// What starts one of the small Unix programs from the test's own process.
pub fn unix_program(name: &str) -> String {
    name.to_owned()
}

/// Adds what no program should lack to an empty environment.
pub fn set_up_environment(command: &mut Command, home: &Path) {
    stop_ignoring_signals();
    let path = format!("{}:/usr/local/bin:/usr/bin:/bin", Path::new(MOONSHELL).parent().unwrap().display());
    command.env("PATH", path).env("HOME", home);
}

/// A process that has ended, but that nobody has waited for, does not count where `/proc` can tell.
pub fn is_running(process: u32) -> bool {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    // SAFETY: `kill` has no preconditions.
    !status.contains("zombie") && unsafe { libc::kill(process as i32, 0) } == 0
}

/// Tests that are started with `&` or `nohup` would pass these on as ignored, and the shell leaves such signals alone.
fn stop_ignoring_signals() {
    static DONE: std::sync::Once = std::sync::Once::new();
    // SAFETY: the default action is valid for each, and no test installs a handler for them in this process.
    DONE.call_once(|| unsafe {
        for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGHUP] {
            libc::signal(signal, libc::SIG_DFL);
        }
    });
}
