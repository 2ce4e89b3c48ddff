//! Files that are written whole before they take another's place.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, linkat};

fn options(private: bool) -> OpenOptions {
    let mut options = OpenOptions::new();
    options.write(true).mode(if private { 0o600 } else { 0o666 });
    options
}

pub(crate) fn create_named(path: &Path, private: bool) -> io::Result<File> {
    options(private).create_new(true).open(path)
}

/// A file in `folder` that vanishes when it is closed, unless it is [given a name](give_name). Not every system has them.
#[cfg(target_os = "linux")]
pub(crate) fn create_unnamed(folder: &Path, private: bool) -> Option<File> {
    let file = options(private).custom_flags(libc::O_TMPFILE).open(folder).ok()?;
    descriptor_path(&file).exists().then_some(file)
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn create_unnamed(_folder: &Path, _private: bool) -> Option<File> {
    None
}

pub(crate) fn give_name(file: &File, name: &Path) -> io::Result<()> {
    Ok(linkat(CWD, descriptor_path(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

fn descriptor_path(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// Gives a draft the old file's owner and, unless it is to stay `private`, its mode.
pub(crate) fn inherit_access(draft: &File, _: &Path, old: &Metadata, private: bool) {
    // Keeps a shell run with `sudo` from taking a user's file away. Only root can do this, and only root needs to.
    let _ = fchown(draft, Some(old.uid()), Some(old.gid()));
    if !private {
        // Some file systems have no modes.
        let _ = draft.set_permissions(old.permissions());
    }
}

pub(crate) fn replace(draft: &Path, target: &Path) -> io::Result<()> {
    fs::rename(draft, target)
}

/// An open file is replaced like any other.
pub(crate) use replace as replace_locked;

/// Whether `path` stands for a descriptor or a setting of the kernel, which can be written to but not replaced.
pub(crate) fn is_made_by_the_system(path: &Path) -> bool {
    ["/dev/fd", "/proc", "/sys"].iter().any(|folder| path.starts_with(folder))
}
