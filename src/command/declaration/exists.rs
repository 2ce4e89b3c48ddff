//! What a path must lead to.

use std::io::ErrorKind;

use serde::{Deserialize, Serialize};

/// What a parameter or an option of the type [`Path`](crate::Type::Path) must name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Exists {
    /// Anything that is not a directory, so a pipe or a device will do.
    File,
    /// A directory.
    Directory,
}

impl Exists {
    pub(crate) const ALL: [Self; 2] = [Self::File, Self::Directory];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::File => "file",
            Self::Directory => "directory",
        }
    }

    /// The error completes a sentence that begins with the path.
    pub(crate) fn check(self, path: &str) -> Result<(), String> {
        match (crate::store::path_of(path).metadata(), self) {
            (Ok(found), Self::File) if found.is_dir() => Err("is a directory, not a file".into()),
            (Ok(found), Self::Directory) if !found.is_dir() => Err("is not a directory".into()),
            (Ok(_), _) => Ok(()),
            (Err(error), _) if error.kind() == ErrorKind::NotFound => Err("does not exist".into()),
            (Err(error), _) => Err(format!("cannot be reached: {}", error.kind())),
        }
    }
}
