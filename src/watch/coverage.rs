//! Which folders need a watch, and which names in them matter. All paths here are free of symlinks.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::os::paths;

/// As many as the kernel follows.
const MOST_LINKS: usize = 40;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Coverage {
    folders: BTreeMap<PathBuf, Interest>,
    /// Folders on the way to a target, which matter only if they are renamed.
    waypoints: BTreeSet<PathBuf>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Interest {
    names: BTreeSet<OsString>,
    pub scripts: bool,
    pub tree: bool,
}

impl Coverage {
    pub(super) fn folders(&self) -> BTreeSet<PathBuf> {
        self.folders.keys().cloned().collect()
    }

    pub(super) fn waypoints(&self) -> BTreeSet<PathBuf> {
        self.waypoints.iter().filter(|path| !self.folders.contains_key(*path)).cloned().collect()
    }

    pub(super) fn folder(&mut self, path: &Path) -> &mut Interest {
        self.folders.entry(path.to_owned()).or_default()
    }

    /// Covers one name, through the folder that holds it: a watch on a file dies with a save by rename.
    pub(super) fn name(&mut self, path: &Path) {
        if let (Some(folder), Some(name)) = (path.parent(), path.file_name()) {
            self.folder(folder).names.insert(name.to_owned());
        }
    }

    pub(super) fn has_watch_on(&self, path: &Path) -> bool {
        self.folders.contains_key(path) || self.waypoints.contains(path)
    }

    pub(super) fn concerns(&self, path: &Path) -> bool {
        let interest = path.parent().and_then(|folder| self.folders.get(folder));
        let is_wanted = |(interest, name): (&Interest, &OsStr)| {
            interest.names.contains(name) || (interest.scripts && is_script(name)) || (interest.tree && !is_noise(name))
        };
        interest.zip(path.file_name()).is_some_and(is_wanted) || self.has_watch_on(path)
    }

    /// Resolves an absolute path, and covers every step at which it could come to lead elsewhere.
    pub(super) fn trace(&mut self, path: &Path) -> Option<PathBuf> {
        let (mut real, mut remaining, mut links) = (PathBuf::new(), path.to_owned(), 0);
        loop {
            let mut components = remaining.components();
            let Some(step) = components.next() else { return Some(real) };
            let mut rest = components.as_path().to_owned();
            match step {
                Component::CurDir => {}
                Component::ParentDir => drop(real.pop()),
                Component::Prefix(_) | Component::RootDir => real.push(step),
                Component::Normal(name) => {
                    real.push(name);
                    if paths::IGNORES_CASE && !real.is_symlink() {
                        // Events spell a name as it is stored.
                        real = paths::canonical(&real).unwrap_or(real);
                    }
                    match fs::symlink_metadata(&real) {
                        Ok(metadata) if metadata.is_dir() => drop(self.waypoints.insert(real.clone())),
                        Ok(metadata) if metadata.is_symlink() && links < MOST_LINKS => {
                            self.name(&real);
                            rest = fs::read_link(&real).ok()?.join(rest);
                            real.pop();
                            links += 1;
                        }
                        Ok(metadata) if metadata.is_file() && rest.as_os_str().is_empty() => self.name(&real),
                        _ => {
                            self.name(&real);
                            // Its folder may go next, and one that is open in some process does not report that itself.
                            self.name(real.parent()?);
                            return None;
                        }
                    }
                }
            }
            remaining = rest;
        }
    }
}

pub(super) fn is_script(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.ends_with(b".lua") && !name.starts_with(b".")
}

/// Names that change with no change to the work: Git's own files, and editors' swap, lock and backup files.
pub(super) fn is_noise(name: &OsStr) -> bool {
    const VIM_WRITE_PROBE: &str = "4913";
    const STARTS: [&str; 2] = [".#", ".goutputstream-"];
    const ENDS: [&str; 8] = ["~", ".swp", ".swo", ".swx", ".bak", ".kate-swp", "___jb_tmp___", "___jb_old___"];
    let name = name.to_string_lossy();
    matches!(&*name, ".git" | ".DS_Store" | VIM_WRITE_PROBE)
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end))
        || (name.starts_with('#') && name.ends_with('#'))
}
