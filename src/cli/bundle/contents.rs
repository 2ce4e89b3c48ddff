//! The files that a bundle is to hold, and warnings of those that it will lack.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use super::runtime::{Format, read_file};
use crate::os::bytes;
use crate::script::Load;
use crate::store::failed_to;

/// The files are put together in memory. An app that has more has most likely a build's output in its folder.
const MOST_BYTES: u64 = 256 << 20;

pub(super) struct Contents {
    /// By their names in the archive.
    pub files: BTreeMap<String, Vec<u8>>,
    /// The script of an app that is one file.
    pub main: Option<String>,
    pub warnings: BTreeSet<String>,
    /// The app's folder; for a linked file, also that of its target.
    pub folders: Vec<PathBuf>,
    /// The file that the bundle will replace, with its links followed.
    output: Option<PathBuf>,
    /// The size of all of `files`.
    held: u64,
}

impl Contents {
    /// Takes the app's script, or its whole folder.
    pub fn of(app: &Path, folders: Vec<PathBuf>, output: &Path) -> Result<Self, String> {
        let (files, main, warnings) = Default::default();
        let mut contents = Self { files, main, warnings, folders, output: output.canonicalize().ok(), held: 0 };
        if app.is_dir() {
            contents.take_folder("", app, &mut Vec::new())?;
        } else {
            let name = bytes::word(app.file_name().unwrap_or_default());
            contents.take(name.clone(), app)?;
            contents.main = Some(name);
        }
        Ok(contents)
    }

    pub fn take(&mut self, name: String, path: &Path) -> Result<(), String> {
        if self.files.contains_key(&name) {
            return Ok(());
        }
        let is_output = self.output.is_some() && path.canonicalize().ok() == self.output;
        if !is_output && path.metadata().is_ok_and(|file| file.len().saturating_add(self.held) > MOST_BYTES) {
            let remedy = "keep what the app does not need outside its folder, or under a hidden name";
            return Err(format!("with {name}, the app's files are larger than the limit of 256 MiB; {remedy}"));
        }
        let content = read_file(path).map_err(|error| failed_to("read", path, error).to_string())?;
        if !is_output {
            self.held += content.len() as u64;
            self.files.insert(name, content);
        } else if !content.is_empty() && Format::of(&content).is_none() {
            return Err(format!("the bundle would replace {name}, a file of the app; choose another with -o"));
        }
        Ok(())
    }

    /// Takes a file or a folder that the user names, from the working folder or else from the app's.
    pub fn include(&mut self, given: &Path) -> Result<(), String> {
        let cannot = |why: &str| format!("cannot include {}: {why}", given.display());
        let beside_app = self.folders.iter().map(|folder| folder.join(given));
        let places = std::path::absolute(given).into_iter().chain(beside_app);
        let places: Vec<_> = places.filter(|path| path.exists()).collect();
        let Some((name, path)) = places.iter().find_map(|path| Some((self.name_of(path)?, path))) else {
            let outside = "it is outside the app's folder, where the app could not name it; link it into the folder";
            return Err(cannot(if places.is_empty() { "there is no such file or folder" } else { outside }));
        };
        if path.is_dir() { self.take_folder(&name, path, &mut Vec::new()) } else { self.take(name, path) }
    }

    /// Takes what the app has read while it loaded: scripts, resources, a theme, syntaxes and a settings file.
    pub fn take_what_was_read(&mut self, load: &Load) -> Result<(), String> {
        let files = load.files.borrow();
        let read = files.read.iter().filter(|(_, seen)| seen.is_some()).map(|(path, _)| path.clone());
        let resources: Vec<_> = files.resources.iter().filter_map(|name| self.own_file(name)).collect();
        for path in read.chain(resources) {
            match self.name_of(&path).filter(|_| path.is_absolute()) {
                Some(name) => self.take_needed(name, &path)?,
                None => {
                    self.warn(format!("the app reads {}, which is outside its folder and left out", path.display()))
                }
            }
        }
        Ok(())
    }

    /// Takes a file that the app uses, unless it is of a kind that only `--include` ships.
    pub fn take_needed(&mut self, name: String, path: &Path) -> Result<(), String> {
        let is_hidden = name.split('/').any(|part| part.starts_with('.'));
        let is_for_author = self.main.is_none() && name.split('/').next().is_some_and(super::folder::is_for_author);
        if is_hidden || is_for_author {
            self.warn_unless_held(&name);
            return Ok(());
        }
        self.take(name, path)
    }

    pub fn warn_unless_held(&mut self, name: &str) {
        if !self.files.contains_key(name) {
            self.warn(format!("the app uses {name}, which is left out; --include adds it"));
        }
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.insert(warning);
    }

    /// Where the app has a file of this name.
    pub fn own_file(&self, name: &Path) -> Option<PathBuf> {
        self.folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file())
    }

    /// The name in the archive of a path inside the app's folder, which itself has the empty name.
    pub fn name_of(&self, path: &Path) -> Option<String> {
        let folders: Vec<_> = self.folders.iter().filter_map(|folder| folder.canonicalize().ok()).collect();
        let is_app_folder = |above: &&Path| above.canonicalize().is_ok_and(|above| folders.contains(&above));
        let inside = path.strip_prefix(path.ancestors().find(is_app_folder)?).ok()?;
        let mut parts = Vec::new();
        for component in inside.components() {
            match component {
                Component::ParentDir => drop(parts.pop()?),
                part => parts.push(bytes::word(part)),
            }
        }
        Some(parts.join("/"))
    }
}
