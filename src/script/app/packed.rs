//! An app's folder that a program holds in memory.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Default)]
pub(super) struct PackedFolder {
    files: BTreeMap<PathBuf, Arc<[u8]>>,
    /// The first path that was given and is not inside the folder. Loading reports it.
    stray: Option<PathBuf>,
}

impl PackedFolder {
    pub fn insert(&mut self, path: &Path, content: &[u8]) {
        match inside_folder(path) {
            Some(path) => _ = self.files.insert(path, content.into()),
            None => _ = self.stray.get_or_insert_with(|| path.to_owned()),
        }
    }

    /// The file's path in its shortest form, and its content.
    pub fn get(&self, path: &Path) -> Option<(&Path, &Arc<[u8]>)> {
        self.files.get_key_value(&inside_folder(path)?).map(|(path, content)| (path.as_path(), content))
    }

    /// The files that are not in a folder of their own.
    pub fn top_level(&self) -> Result<impl Iterator<Item = &Path>, String> {
        match &self.stray {
            Some(path) => Err(format!("the source '{}' is not a relative path inside the app", path.display())),
            None => Ok(self.files.keys().map(PathBuf::as_path).filter(|path| path.components().count() == 1)),
        }
    }
}

/// The name that a file has in a bundle, on every system.
pub(super) fn name_in_bundle(path: &Path) -> Option<String> {
    Some(inside_folder(path)?.iter().map(crate::os::bytes::word).collect::<Vec<_>>().join("/"))
}

/// `path` without its `.` and `..`, unless it is absolute or empty or climbs out of the folder that it starts in.
pub(super) fn inside_folder(path: &Path) -> Option<PathBuf> {
    let mut inside = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => inside.push(name),
            Component::CurDir => {}
            Component::ParentDir if inside.pop() => {}
            _ => return None,
        }
    }
    inside.file_name().is_some().then_some(inside)
}
