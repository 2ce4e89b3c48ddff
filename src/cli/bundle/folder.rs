//! Walks a folder of the app. A link is taken as what it leads to, unless that would ship something from outside.

use std::io;
use std::path::{Path, PathBuf};

use super::contents::Contents;
use crate::os::bytes;
use crate::store::failed_to;

/// Whether a folder at the app's top level is of use only to its author.
pub(super) fn is_for_author(name: &str) -> bool {
    matches!(name, "tests" | "types")
}

impl Contents {
    /// `name` is the folder's in the archive. `above` has the folders that the walk is in, with their links followed.
    pub fn take_folder(&mut self, name: &str, folder: &Path, above: &mut Vec<PathBuf>) -> Result<(), String> {
        let unreadable = |error| failed_to("read", folder, error).to_string();
        let entries = folder.read_dir().and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(unreadable)?;
        above.push(folder.canonicalize().map_err(unreadable)?);
        for entry in entries {
            let (part, path) = (bytes::word(entry.file_name()), entry.path());
            if part.starts_with('.') || (name.is_empty() && is_for_author(&part) && path.is_dir()) {
                continue;
            }
            let name = if name.is_empty() { part } else { format!("{name}/{part}") };
            match self.objection(&path, above) {
                Some(why) => self.warn(format!("{name} is left out: {why}")),
                None if path.is_dir() => self.take_folder(&name, &path, above)?,
                None => self.take(name, &path)?,
            }
        }
        above.pop();
        Ok(())
    }

    fn objection(&self, path: &Path, above: &[PathBuf]) -> Option<&'static str> {
        let Ok(target) = path.canonicalize() else { return Some("it is a link that leads nowhere") };
        // On disk too, a script may be a link to anywhere, and a resource may not.
        let is_script = target.is_file() && path.extension().is_some_and(|end| end == "lua");
        let is_inside = || target.starts_with(&above[0]) || self.name_of(&target).is_some();
        if above.contains(&target) {
            Some("it is a link to a folder that it is in")
        } else if !target.is_dir() && !target.is_file() {
            Some("it is neither a file nor a folder")
        } else if !is_script && !is_inside() {
            Some("it is a link that leads out of the app; --include adds it")
        } else {
            None
        }
    }
}
