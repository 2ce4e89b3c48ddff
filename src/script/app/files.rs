//! The files that a load depends on.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;

/// The files that a load read or looked for, which a change to makes it stale.
#[derive(Clone, Default)]
pub(crate) struct Files {
    /// Each with the fingerprint of its bytes, unless it was missing.
    pub read: BTreeMap<PathBuf, Option<u64>>,
    /// A folder app, and its top-level scripts.
    pub listed: Option<(PathBuf, Vec<OsString>)>,
    /// The resources on disk that it has read, by the names that it asked for. `read` has where their links lead.
    pub resources: Vec<PathBuf>,
    /// The positions of the compiled-in scripts that it has read.
    pub(super) compiled: Vec<usize>,
}

impl Files {
    pub fn absorb(&mut self, newer: Self) {
        self.read.extend(newer.read);
        self.listed = newer.listed.or(self.listed.take());
    }
}
