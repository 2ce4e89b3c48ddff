//! Removing a folder with all that is in it.

use std::ffi::CString;
pub(crate) use std::fs::remove_file;
use std::io;
use std::os::fd::BorrowedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::fs::{AtFlags, CWD, Dir, FileType, Mode, OFlags, openat, statat, unlinkat};

/// Unlike `remove_dir_all`, this stops when `go_on` fails. Like it, it works through descriptors, so it follows no link
/// even if one takes a folder's place meanwhile.
pub(crate) fn remove(folder: &Path, go_on: impl Fn() -> io::Result<()>) -> io::Result<()> {
    let mut open = vec![enter(CWD, CString::new(folder.as_os_str().as_bytes())?)?];
    while let Some(mut level) = open.pop() {
        go_on()?;
        let Some(name) = level.left.pop() else {
            let parent = open.last().map_or(Ok(CWD), |parent| parent.folder.fd())?;
            unlinkat(parent, &level.name, AtFlags::REMOVEDIR)?;
            continue;
        };
        let parent = level.folder.fd()?;
        let kind = FileType::from_raw_mode(statat(parent, &name, AtFlags::SYMLINK_NOFOLLOW)?.st_mode);
        if kind == FileType::Directory {
            let inner = enter(parent, name)?;
            open.extend([level, inner]);
        } else {
            unlinkat(parent, &name, AtFlags::empty())?;
            open.push(level);
        }
    }
    Ok(())
}

struct Level {
    name: CString,
    folder: Dir,
    left: Vec<CString>,
}

fn enter(parent: BorrowedFd, name: CString) -> io::Result<Level> {
    let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    let mut folder = Dir::new(openat(parent, &name, flags, Mode::empty())?)?;
    let mut left = Vec::new();
    for entry in &mut folder {
        let name = entry?.file_name().to_owned();
        if !matches!(name.as_bytes(), b"." | b"..") {
            left.push(name);
        }
    }
    Ok(Level { name, folder, left })
}
