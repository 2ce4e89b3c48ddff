//! Where the shell keeps things between runs, and how several processes share those files.

mod aliases;
mod archive;
mod atomic_file;
mod locked_file;
mod paths;
#[cfg(test)]
mod tests;

use std::hash::{DefaultHasher, Hasher};
use std::io;
use std::path::Path;

pub(crate) use aliases::AliasFile;
pub(crate) use archive::{Archive, Extent};
pub(crate) use atomic_file::AtomicFile;
pub(crate) use locked_file::{LockedFile, PATIENCE, Stamp, open_regular, read_regular};
#[cfg(feature = "toml")]
pub(crate) use paths::config_folder;
#[cfg(all(feature = "toml", feature = "cli"))]
pub(crate) use paths::folder_name;
pub(crate) use paths::stable_checksum;
pub(crate) use paths::{expand_home, path_of, state_folder};

/// A hash of a file's content, for telling whether it changed. It is only meaningful within one process.
pub(crate) fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

/// Makes an error read `cannot ACTION PATH: cause`, keeping its kind.
pub(crate) fn failed_to(action: &str, path: &Path, cause: io::Error) -> io::Error {
    io::Error::new(cause.kind(), format!("cannot {action} {}: {cause}", path.display()))
}
