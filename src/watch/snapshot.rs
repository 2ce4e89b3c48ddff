//! The content of a target's files, reduced to fingerprints.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Target;
use super::inbox::Burst;
use super::survey::Found;
use crate::os::file::FileId;
use crate::store::{fingerprint, read_regular};

/// A larger file is judged by its size and time.
const LARGEST_FILE: u64 = 16 << 20;
/// So are the files past this many bytes in one look, or a vast tree would take minutes to get ready.
const MOST_BYTES_PER_LOOK: u64 = 256 << 20;

/// Each file's real path and fingerprint, by its name below the target.
#[derive(Default)]
pub(super) struct Snapshot(BTreeMap<PathBuf, (PathBuf, u64)>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Difference {
    None,
    Changed,
    /// A file that had content is empty or missing, as it is in the middle of a save.
    Emptied,
}

impl Snapshot {
    /// What the caller saw, if the target says.
    pub(super) fn given(target: &Target) -> Option<Self> {
        let files = match target {
            Target::File { seen, .. } => seen.iter().map(|&seen| (PathBuf::new(), (PathBuf::new(), seen))).collect(),
            Target::Scripts { seen, .. } => seen.iter().map(|name| (name.into(), (PathBuf::new(), 0))).collect(),
            Target::Tree(_) => return None,
        };
        Some(Self(files))
    }

    pub(super) fn take(target: &Target, files: Vec<Found>, mut read: impl FnMut(&Path) -> Option<u64>) -> Self {
        let names_only = matches!(target, Target::Scripts { .. });
        let entry = |Found { name, real }| {
            let content = if names_only { 0 } else { read(&real)? };
            Some((name, (real, content)))
        };
        Self(files.into_iter().filter_map(entry).collect())
    }

    pub(super) fn leave_out(&mut self, ignored: &[PathBuf]) {
        self.0.retain(|_, (real, _)| !ignored.contains(real));
    }

    pub(super) fn difference_to(&self, newer: &Self) -> Difference {
        let empty = fingerprint(b"");
        let of_file = |(name, (_, old)): (&PathBuf, &(PathBuf, u64))| match newer.0.get(name).map(|(_, new)| *new) {
            new if new == Some(*old) => Difference::None,
            new if new.unwrap_or(empty) == empty && *old != empty => Difference::Emptied,
            _ => Difference::Changed,
        };
        let of_count = if self.0.len() == newer.0.len() { Difference::None } else { Difference::Changed };
        self.0.iter().map(of_file).fold(of_count, Ord::max)
    }
}

type Stamp = (FileId, u64, Option<SystemTime>);

/// Remembers fingerprints from one look to the next, so that only the files that were touched are read again.
#[derive(Default)]
pub(super) struct Fingerprints {
    previous: HashMap<PathBuf, (Stamp, u64)>,
    current: HashMap<PathBuf, (Stamp, u64)>,
    bytes_read: u64,
}

impl Fingerprints {
    /// Times are too coarse to show every write, so a file with an event is read whatever its stamp says.
    pub(super) fn start_look(&mut self, burst: Option<&Burst>) {
        *self = Self { previous: std::mem::take(&mut self.current), ..Self::default() };
        if let Some(burst) = burst {
            self.previous.retain(|path, _| !burst.overflowed && !burst.paths.contains(path));
        }
    }

    /// `None` for a file that is gone, unreadable or not a regular one.
    pub(super) fn of(&mut self, path: &Path) -> Option<u64> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let (length, modified) = (metadata.len(), metadata.modified().ok());
        let stamp = (FileId::of_path(path, &metadata), length, modified);
        let content = match self.previous.get(path) {
            Some(&(known, content)) if known == stamp => content,
            _ if length > LARGEST_FILE || self.bytes_read + length > MOST_BYTES_PER_LOOK => {
                BuildHasherDefault::<DefaultHasher>::default().hash_one((length, modified))
            }
            _ => {
                self.bytes_read += length;
                fingerprint(&read_regular(path).ok()?)
            }
        };
        self.current.insert(path.to_owned(), (stamp, content));
        Some(content)
    }
}
