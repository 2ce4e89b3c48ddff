//! Finds the files that a target means at this moment, and the watches that they need.

use std::collections::HashSet;
use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};

use super::Target;
use super::coverage::{Coverage, is_noise, is_script};

pub(super) struct Found {
    /// The path below the target; empty for the target itself.
    pub name: PathBuf,
    /// Where it is, free of symlinks.
    pub real: PathBuf,
}

/// Gives up part way once `is_stopped`, since a tree may be vast.
pub(super) fn survey(target: &Target, coverage: &mut Coverage, is_stopped: &dyn Fn() -> bool) -> Vec<Found> {
    let (Target::File { path, .. } | Target::Scripts { folder: path, .. } | Target::Tree(path)) = target;
    let Some(real) = coverage.trace(path) else { return Vec::new() };
    let found = match (target, real.is_dir()) {
        (Target::Scripts { .. }, true) => scripts(&real, coverage),
        (Target::Tree(_), true) => tree(&real, coverage, is_stopped),
        (Target::File { .. } | Target::Tree(_), false) => return vec![Found { name: PathBuf::new(), real }],
        _ => Vec::new(),
    };
    if found.is_empty() {
        // An emptied folder may go next, and one that is open in some process does not report that itself.
        coverage.name(&real);
    }
    found
}

fn scripts(folder: &Path, coverage: &mut Coverage) -> Vec<Found> {
    coverage.folder(folder).scripts = true;
    let found = |entry: &DirEntry| {
        let real = resolve(entry, coverage).filter(|real| real.is_file())?;
        Some(Found { name: entry.file_name().into(), real })
    };
    list(folder).iter().filter(|entry| is_script(&entry.file_name())).filter_map(found).collect()
}

fn tree(root: &Path, coverage: &mut Coverage, is_stopped: &dyn Fn() -> bool) -> Vec<Found> {
    let mut files = Vec::new();
    // A link to a folder above the root would take in all that lies around the tree.
    let mut visited: HashSet<_> = root.ancestors().map(Path::to_owned).collect();
    let mut folders = vec![Found { name: PathBuf::new(), real: root.to_owned() }];
    while let Some(folder) = folders.pop().filter(|_| !is_stopped()) {
        coverage.folder(&folder.real).tree = true;
        for entry in list(&folder.real).iter().filter(|entry| !is_noise(&entry.file_name())) {
            let Some(real) = resolve(entry, coverage) else { continue };
            let found = Found { name: folder.name.join(entry.file_name()), real };
            if !found.real.is_dir() {
                files.push(found);
            } else if visited.insert(found.real.clone()) {
                folders.push(found);
            }
        }
    }
    files
}

/// Sorted, so that a folder with two names is always found under the same one.
fn list(folder: &Path) -> Vec<DirEntry> {
    let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().map_while(Result::ok).collect();
    entries.sort_by_cached_key(DirEntry::file_name);
    entries
}

fn resolve(entry: &DirEntry, coverage: &mut Coverage) -> Option<PathBuf> {
    if entry.file_type().ok()?.is_symlink() { coverage.trace(&entry.path()) } else { Some(entry.path()) }
}
