//! Where the system keeps things, and how it spells paths.

use std::path::{Component, Path, PathBuf, Prefix};
use std::{env, io};

use super::names;

/// Where `require` finds a module in a folder, if it is written in C.
pub(crate) const C_MODULE_PATTERN: &str = "?.dll";

#[cfg(any(feature = "glob", feature = "watch"))]
pub(crate) const IGNORES_CASE: bool = true;

/// A watch reports a move to another folder as a removal.
#[cfg(feature = "watch")]
pub(crate) const MOVES_ARE_RENAMES: bool = false;

/// Whether a path names a device or a pipe.
pub(crate) fn names_a_stream(path: &Path) -> bool {
    // This also turns `NUL` and `CON` into `\\.\NUL` and `\\.\CON`.
    std::path::absolute(path).is_ok_and(|path| matches!(prefix_of(&path), Some(Prefix::DeviceNS(_))))
}

fn prefix_of(path: &Path) -> Option<Prefix<'_>> {
    match path.components().next()? {
        Component::Prefix(prefix) => Some(prefix.kind()),
        _ => None,
    }
}

/// The files that standard output and standard error go to, where they have names.
#[cfg(feature = "watch")]
pub(crate) fn output_files() -> impl Iterator<Item = PathBuf> {
    use std::os::windows::ffi::OsStringExt;

    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, GetFileType, GetFinalPathNameByHandleW};

    use super::stream::{STDERR, STDOUT};

    const LONGEST: u32 = 1 << 15;
    [STDOUT, STDERR].into_iter().filter_map(|stream| {
        let mut name = vec![0; LONGEST as usize];
        // SAFETY: the buffer has the length that is given, and a bad handle only makes the calls fail.
        let length = unsafe {
            let is_file = GetFileType(stream.handle()) == FILE_TYPE_DISK;
            is_file.then(|| GetFinalPathNameByHandleW(stream.handle(), name.as_mut_ptr(), LONGEST, 0))?
        };
        let name = name.get(..length as usize).filter(|name| !name.is_empty())?;
        Some(simplified(std::ffi::OsString::from_wide(name).into()))
    })
}

/// The path without links, and without the `\\?\` that people do not write and many programs refuse.
pub(crate) fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().map(simplified)
}

fn simplified(path: PathBuf) -> PathBuf {
    let bytes = names::to_bytes(path.as_os_str());
    let simple = PathBuf::from(names::from_bytes(match prefix_of(&path) {
        Some(Prefix::VerbatimDisk(_)) => bytes[r"\\?\".len()..].to_vec(),
        Some(Prefix::VerbatimUNC(..)) => [br"\", &bytes[r"\\?\UNC".len()..]].concat(),
        _ => return path,
    }));
    // A name such as `NUL`, or one that ends in a dot, means something else without the prefix.
    if std::path::absolute(&simple).is_ok_and(|read| read == simple) { simple } else { path }
}

/// The path in the form that is not limited to 260 characters. Its folder must exist.
pub(super) fn wide_path(path: &Path) -> io::Result<Vec<u16>> {
    let path = std::path::absolute(path)?;
    match (path.parent().and_then(|folder| folder.canonicalize().ok()), path.file_name()) {
        (Some(folder), Some(name)) => names::wide(folder.join(name).as_os_str()),
        _ => names::wide(path.as_os_str()),
    }
}

/// Where programs keep their state when `XDG_STATE_HOME` does not say.
pub(crate) fn default_state_root(home: &Path) -> PathBuf {
    folder_in("LOCALAPPDATA").unwrap_or_else(|| home.join(r"AppData\Local"))
}

/// Where programs find their settings when `XDG_CONFIG_HOME` does not say.
#[cfg(feature = "toml")]
pub(crate) fn default_config_root(home: &Path) -> PathBuf {
    roaming_folder(home)
}

#[cfg(feature = "cli")]
pub(crate) const WHERE_CONFIG_IS: &str = "By default it is under %APPDATA%.";

fn roaming_folder(home: &Path) -> PathBuf {
    folder_in("APPDATA").unwrap_or_else(|| home.join(r"AppData\Roaming"))
}

fn folder_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute())
}

/// Whether a name that holds no separator and no control character can be a file's.
pub(crate) fn allows_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_port = ["COM", "LPT"]
        .iter()
        .filter_map(|port| stem.strip_prefix(port))
        .any(|number| number.chars().count() == 1 && number.chars().all(char::is_numeric));
    let is_device = is_port || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str());
    !is_device && !name.ends_with(['.', ' ']) && !name.contains(['<', '>', ':', '"', '|', '?', '*'])
}

/// Where LuaRocks installs a user's modules in Lua and in C.
pub(crate) fn rock_folders(home: &str) -> (Vec<String>, Vec<String>) {
    let tree = crate::os::bytes::word(roaming_folder(Path::new(home)).join("luarocks"));
    (vec![format!(r"{tree}\share\lua\5.4")], vec![format!(r"{tree}\lib\lua\5.4")])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_long_prefix_goes_where_it_changes_nothing() {
        let simple = |path: &str| simplified(path.into()).into_os_string();
        assert_eq!(simple(r"\\?\C:\a\é"), r"C:\a\é");
        assert_eq!(simple(r"\\?\UNC\server\share\a"), r"\\server\share\a");
        assert_eq!(simple(r"\\?\C:\a."), r"\\?\C:\a.");
    }

    #[test]
    fn devices_and_wildcards_are_no_names() {
        assert!(["nul", "Con.txt", "COM1", "a:b", "why?", "end."].iter().all(|name| !allows_name(name)));
        assert!(["console", "com10", "a.b"].into_iter().all(allows_name));
    }
}
