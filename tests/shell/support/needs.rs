//! What a test needs of the machine. Without it the test says that it was skipped, or fails where `CI` is set.

use std::io::Write;
use std::path::PathBuf;

use super::app::App;

/// Where `name` is on the `PATH`.
pub fn program(name: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let found = std::env::split_paths(&folders).map(|folder| folder.join(&file)).find(|path| path.is_file());
    if found.is_none() {
        report_missing(name);
    }
    found
}

/// Whether the Lua module `name` is installed. It is not loaded, so a rock that the shell cannot load fails its test.
pub fn rock(name: &str) -> bool {
    let search = format!("return package.searchpath('{name}', package.path .. ';' .. package.cpath) ~= nil");
    let is_installed = App::going(&search).line("go").says("").stdout.contains("true");
    if !is_installed {
        report_missing(&format!("the rock {name}"));
    }
    is_installed
}

/// The folder in which `tests/shell/mcp/clients/install` has put the official MCP client for `language`.
#[cfg(unix)]
pub fn mcp_client(language: &str) -> Option<PathBuf> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/mcp-clients").join(language);
    let is_installed = folder.join("pins").exists();
    if !is_installed {
        report_missing(&format!("the MCP client for {language}"));
    }
    is_installed.then_some(folder)
}

/// Whether the tests run as root. That cannot be installed, so CI may skip these tests too.
#[cfg(target_os = "linux")]
pub fn root() -> bool {
    // SAFETY: `geteuid` has no preconditions.
    let is_root = unsafe { libc::geteuid() } == 0;
    if !is_root {
        report_skip("it needs root");
    }
    is_root
}

fn report_missing(what: &str) {
    assert!(std::env::var_os("CI").is_none(), "{what} is not installed");
    report_skip(&format!("{what} is not installed"));
}

fn report_skip(reason: &str) {
    let line = format!("SKIPPED {}: {reason}\n", std::thread::current().name().unwrap_or("a test"));
    // The harness would capture `eprintln!`, and show it only for a test that fails.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}
