//! Removing a folder with all that is in it.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::windows::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_OPEN_REPARSE_POINT, FILE_SHARE_READ, FILE_SHARE_WRITE,
};

/// Unlike `remove_dir_all`, this stops when `go_on` fails. It follows no link, and holds each folder open while it is
/// inside, so that no link can be renamed into its place.
pub(crate) fn remove(folder: &Path, go_on: impl Fn() -> io::Result<()>) -> io::Result<()> {
    let mut open = vec![enter(folder.to_owned())?];
    while let Some(mut level) = open.pop() {
        go_on()?;
        let Some(path) = level.left.pop() else {
            drop(level.held);
            remove_writable(&level.path, |path| fs::remove_dir(path))?;
            continue;
        };
        open.push(level);
        if path.symlink_metadata()?.is_dir() {
            open.push(enter(path)?);
        } else {
            remove_file(&path)?;
        }
    }
    Ok(())
}

/// Removes anything but a folder: also a link to one, and a file that is marked read-only.
pub(crate) fn remove_file(path: &Path) -> io::Result<()> {
    if path.symlink_metadata()?.file_type().is_symlink_dir() {
        fs::remove_dir(path)
    } else {
        remove_writable(path, |path| fs::remove_file(path))
    }
}

fn remove_writable(path: &Path, remove: fn(&Path) -> io::Result<()>) -> io::Result<()> {
    let Err(error) = remove(path) else { return Ok(()) };
    let found = path.symlink_metadata()?;
    if found.is_symlink() || !found.permissions().readonly() {
        return Err(error);
    }
    let mut writable = found.permissions();
    #[expect(clippy::permissions_set_readonly_false, reason = "here it is an attribute, and gives nobody a right")]
    writable.set_readonly(false);
    fs::set_permissions(path, writable)?;
    remove(path).inspect_err(|_| drop(fs::set_permissions(path, found.permissions())))
}

struct Level {
    path: PathBuf,
    held: File,
    left: Vec<PathBuf>,
}

fn enter(path: PathBuf) -> io::Result<Level> {
    let flags = FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT;
    let sharing = FILE_SHARE_READ | FILE_SHARE_WRITE;
    let held = OpenOptions::new().read(true).share_mode(sharing).custom_flags(flags).open(&path)?;
    if !held.metadata()?.is_dir() {
        return Err(io::ErrorKind::NotADirectory.into());
    }
    let left = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    Ok(Level { path, held, left })
}
