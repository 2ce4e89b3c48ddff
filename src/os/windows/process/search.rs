//! Finds the file that a program's name stands for, by `PATH` and `PATHEXT`.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// The kinds of file that can be started with arguments that stay as they are, in the system's default order.
const EXTENSIONS: [&str; 4] = ["com", "exe", "bat", "cmd"];

/// The file that starting `name` would run.
pub(crate) fn find_program(name: &Path) -> Option<PathBuf> {
    find(name, None, |name| env::var_os(name))
}

pub(in crate::os::windows) fn has_program_extension(path: &Path) -> bool {
    path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

/// For a program that is to run in `folder`. Unlike `cmd`, this looks there only if the name says so, as in `.\tool`.
pub(super) fn find(name: &Path, folder: Option<&Path>, variable: impl Fn(&str) -> Option<OsString>) -> Option<PathBuf> {
    let extensions = extensions(variable("PATHEXT"));
    let program_at = |path: PathBuf| {
        let path = folder.map_or(path.clone(), |folder| folder.join(&path));
        let as_given = has_program_extension(&path).then(|| path.clone());
        let extended = extensions.iter().map(|extension| path.with_added_extension(extension));
        as_given.into_iter().chain(extended).find(|path| path.is_file())
    };
    let found = if name.file_name()? == name.as_os_str() {
        let listed = variable("PATH").unwrap_or_else(|| in_system_folder("".as_ref()).into());
        let mut folders = env::split_paths(&listed).filter(|folder| !folder.as_os_str().is_empty());
        folders.find_map(|folder| program_at(folder.join(name)))
    } else {
        program_at(name.to_owned())
    };
    std::path::absolute(found?).ok()
}

fn extensions(listed: Option<OsString>) -> Vec<&'static str> {
    let Some(listed) = listed.filter(|listed| !listed.is_empty()) else { return EXTENSIONS.into() };
    let known = |entry: &str| {
        let entry = entry.trim().strip_prefix('.')?;
        EXTENSIONS.into_iter().find(|known| entry.eq_ignore_ascii_case(known))
    };
    listed.to_string_lossy().split(';').filter_map(known).collect()
}

pub(super) fn in_system_folder(name: &OsStr) -> PathBuf {
    Path::new(&env::var_os("SystemRoot").unwrap_or_else(|| r"C:\Windows".into())).join("System32").join(name)
}
