//! Finds one of the app's own files, and never one outside the app.

use std::borrow::Cow;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::packed::inside_folder;
use super::sources::Sources;

pub(in crate::script) enum Resource<'a> {
    Held(Cow<'a, [u8]>),
    File(PathBuf),
}

impl Sources {
    /// The sandbox gets no hidden files: an app may lie beside `.env` or `.ssh`.
    pub(in crate::script) fn resource(&self, name: &Path, sandbox: bool) -> io::Result<Resource<'_>> {
        let refusal = |why: &str| io::Error::new(ErrorKind::PermissionDenied, why);
        let name = inside_folder(name).ok_or_else(|| refusal("it is not a relative path inside the app"))?;
        if sandbox && name.iter().any(|part| part.as_encoded_bytes().starts_with(b".")) {
            return Err(refusal("hidden files are blocked by the sandbox"));
        }
        if let Some(content) = self.held(&name) {
            return content.map(Resource::Held);
        }
        let folders: Vec<_> = self.folders().into_iter().filter_map(|(_, full)| full.canonicalize().ok()).collect();
        let Some(path) = folders.iter().map(|folder| folder.join(&name)).find(|path| path.is_file()) else {
            return Err(io::Error::new(ErrorKind::NotFound, "the app has no such file"));
        };
        let path = path.canonicalize()?;
        if !folders.iter().any(|folder| path.starts_with(folder)) {
            return Err(refusal("a link leads out of the app"));
        }
        Ok(Resource::File(path))
    }
}
