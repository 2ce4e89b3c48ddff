//! Programs as files: the running one's, and making one.

use std::env;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::bytes;

/// The paths that may lead to the running program's file, the surest first.
pub(crate) fn own_paths() -> impl Iterator<Item = PathBuf> {
    // This link holds even after an upgrade has put another file in the program's place.
    let link = cfg!(target_os = "linux").then(|| "/proc/self/exe".into());
    let known = std::iter::once_with(|| env::current_exe().ok()).flatten();
    // A chroot may have no /proc.
    let typed = std::iter::once_with(|| env::args_os().next().map(PathBuf::from)).flatten();
    link.into_iter().chain(known).chain(typed)
}

/// The word that started this program, which for a link is the link's name.
pub(crate) fn own_name() -> Option<String> {
    let name_of = |path: &Path| {
        let has_suffix = path.extension().is_some_and(|end| cfg!(windows) && end.eq_ignore_ascii_case("exe"));
        let name = bytes::word(if has_suffix { path.file_stem() } else { path.file_name() }?);
        // A login shell is started with a dash before its name.
        Some(name.trim_start_matches('-').to_owned()).filter(|name| !name.is_empty())
    };
    env::args_os().next().and_then(|typed| name_of(typed.as_ref())).or_else(|| name_of(&env::current_exe().ok()?))
}

/// Lets whoever can read the file run it.
#[cfg(unix)]
pub(crate) fn allow_running(file: &File) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;

    let mode = file.metadata()?.permissions().mode();
    let wanted = mode | (mode & 0o444) >> 2;
    if wanted == mode { Ok(()) } else { file.set_permissions(PermissionsExt::from_mode(wanted)) }
}

/// Here a file's name says whether it runs.
#[cfg(not(unix))]
pub(crate) fn allow_running(_file: &File) -> io::Result<()> {
    Ok(())
}
