//! Files that are written whole before they take another's place.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::ptr::null_mut;
use std::thread;
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION, GENERIC_WRITE};
use windows_sys::Win32::Storage::FileSystem::{CREATE_NEW, CreateFileW, FILE_ATTRIBUTE_NORMAL};

use super::calls::{has_code, owned};
use super::file::SHARE_ALL;
pub(crate) use super::paths::names_a_stream as is_made_by_the_system;
use super::paths::wide_path;
use super::security::{Private, copy_access_list};

/// Virus scanners and indexers hold a file for a moment after each change, so a rename is tried again after these.
const PAUSES_IN_MILLISECONDS: [u64; 6] = [1, 5, 20, 50, 100, 300];

pub(crate) fn create_named(path: &Path, private: bool) -> io::Result<File> {
    if !private {
        return File::create_new(path);
    }
    let (name, private) = (wide_path(path)?, Private::new()?);
    let (attributes, flags) = (private.attributes(), FILE_ATTRIBUTE_NORMAL);
    // SAFETY: the name ends with a zero, the descriptor outlives the call, and the new handle is ours.
    unsafe { owned(CreateFileW(name.as_ptr(), GENERIC_WRITE, SHARE_ALL, &attributes, CREATE_NEW, flags, null_mut())) }
        .map(File::from)
}

/// Every file has a name here.
pub(crate) fn create_unnamed(_folder: &Path, _private: bool) -> Option<File> {
    None
}

pub(crate) fn give_name(_: &File, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

/// Opens a draft to those who may use the file at `path`, unless it is to stay `private`.
pub(crate) fn inherit_access(draft: &File, path: &Path, old: &Metadata, private: bool) {
    if !private {
        // Some file systems have neither.
        let _ = draft.set_permissions(old.permissions());
        let _ = copy_access_list(path, draft);
    }
}

pub(crate) fn replace(draft: &Path, target: &Path) -> io::Result<()> {
    for pause in PAUSES_IN_MILLISECONDS {
        match fs::rename(draft, target) {
            Err(error) if is_in_use(&error) => thread::sleep(Duration::from_millis(pause)),
            result => return result,
        }
    }
    fs::rename(draft, target)
}

/// For a target that the caller has open and locked. Only NTFS lets an open file be replaced, so elsewhere it is
/// overwritten, and the draft stays until that is done.
pub(crate) fn replace_locked(draft: &Path, target: &Path) -> io::Result<()> {
    match fs::rename(draft, target) {
        Err(error) if is_in_use(&error) => {}
        result => return result,
    }
    let mut file = OpenOptions::new().write(true).open(target)?;
    let length = io::copy(&mut File::open(draft)?, &mut file)?;
    file.set_len(length)?;
    file.sync_data()?;
    let _ = fs::remove_file(draft);
    Ok(())
}

fn is_in_use(error: &io::Error) -> bool {
    has_code(error, ERROR_ACCESS_DENIED) || has_code(error, ERROR_SHARING_VIOLATION)
}
