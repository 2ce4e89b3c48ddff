//! Where the system keeps things.

use std::io;
use std::path::{Path, PathBuf};

/// Where `require` finds a module in a folder, if it is written in C.
pub(crate) const C_MODULE_PATTERN: &str = "?.so";

#[cfg(any(feature = "glob", feature = "watch"))]
pub(crate) const IGNORES_CASE: bool = false;

/// Whether a watch reports a move to another folder as a rename.
#[cfg(feature = "watch")]
pub(crate) const MOVES_ARE_RENAMES: bool = true;

const OUTPUT_STREAMS: [&str; 2] = ["/dev/stdout", "/dev/stderr"];
const DESCRIPTOR_FOLDERS: [&str; 2] = ["/dev/fd", "/proc/self/fd"];

/// Whether a path names one of the process's open streams, whatever file may be behind that.
pub(crate) fn names_a_stream(path: &Path) -> bool {
    OUTPUT_STREAMS.iter().chain(&DESCRIPTOR_FOLDERS).any(|stream| path.starts_with(stream))
}

/// The files that standard output and standard error go to, where they have names.
#[cfg(feature = "watch")]
pub(crate) fn output_files() -> impl Iterator<Item = PathBuf> {
    OUTPUT_STREAMS.into_iter().filter_map(|stream| Path::new(stream).canonicalize().ok())
}

/// The path without links.
pub(crate) fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// Whether a name that holds no separator and no control character can be a file's.
pub(crate) fn allows_name(_: &str) -> bool {
    true
}

/// Where programs keep their state when `XDG_STATE_HOME` does not say.
pub(crate) fn default_state_root(home: &Path) -> PathBuf {
    home.join(".local/state")
}

/// Where programs find their settings when `XDG_CONFIG_HOME` does not say.
#[cfg(feature = "toml")]
pub(crate) fn default_config_root(home: &Path) -> PathBuf {
    home.join(".config")
}

#[cfg(feature = "cli")]
pub(crate) const WHERE_CONFIG_IS: &str = "By default it is under ~/.config.";

/// Where Debian and LuaRocks install modules in Lua and in C, besides the `/usr/local` that Lua knows by itself.
pub(crate) fn rock_folders(home: &str) -> (Vec<String>, Vec<String>) {
    let own = format!("{}/.luarocks", home.trim_end_matches('/'));
    let multiarch = format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH);
    let native = [&format!("{own}/lib"), &multiarch, "/usr/lib", "/usr/lib64", "/opt/homebrew/lib"];
    let scripts = [&own, "/usr", "/opt/homebrew"];
    (scripts.map(|root| format!("{root}/share/lua/5.4")).into(), native.map(|root| format!("{root}/lua/5.4")).into())
}
