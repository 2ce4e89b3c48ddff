//! What can be watched.

use std::ffi::OsString;
use std::path::PathBuf;

/// Something to watch. It need not exist yet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    /// One file. `seen` is the [`fingerprint`](crate::store::fingerprint) of the bytes loaded, or `None` if it was
    /// missing, so that a save between the load and the watch is not lost.
    File { path: PathBuf, seen: Option<u64> },
    /// The names of a folder's top-level, non-hidden `*.lua` files, of which the caller found `seen`.
    Scripts { folder: PathBuf, seen: Vec<OsString> },
    /// A file, or a folder and all below it except `.git` and editors' swap and backup files.
    Tree(PathBuf),
}
