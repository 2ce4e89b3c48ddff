//! Where an app's scripts are, and reading them as people save them.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::load::Load;
use crate::{store, text};

#[derive(Clone, Default)]
pub(crate) struct Sources {
    /// A file or a folder: as it was given, for messages, and in full, so that the working folder may change.
    app: Option<(PathBuf, PathBuf)>,
    compiled: Vec<(String, Cow<'static, str>)>,
}

#[derive(Clone)]
pub(in crate::script) struct Script {
    /// As messages show it.
    pub name: String,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    Compiled(usize),
}

impl Script {
    pub fn file(shown: &Path, path: PathBuf) -> Self {
        Self { name: shown.strip_prefix("./").unwrap_or(shown).display().to_string(), origin: Origin::File(path) }
    }

    /// The same for every way of naming one script.
    pub fn identity(&self) -> String {
        match &self.origin {
            Origin::File(path) => path.canonicalize().unwrap_or_else(|_| path.clone()).display().to_string(),
            Origin::Compiled(position) => position.to_string(),
        }
    }
}

impl Sources {
    pub fn set_app(&mut self, path: PathBuf) {
        let full = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
        self.app = Some((path, full));
    }

    pub fn add(&mut self, name: String, code: Cow<'static, str>) {
        self.compiled.push((name, code));
    }

    /// The name of an app that gives none: its file's or folder's.
    pub fn default_name(&self) -> String {
        let path = match (&self.app, self.compiled.first()) {
            (Some((_, full)), _) if full.file_name().is_none() => full.canonicalize().unwrap_or_default(),
            (Some((_, full)), _) => full.clone(),
            (None, Some((name, _))) => name.into(),
            (None, None) => PathBuf::new(),
        };
        let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
        name.map_or("moonshell".into(), |name| name.to_string_lossy().into_owned())
    }

    /// The word that starts an app on disk. A file that can be run is typed whole; any other is more likely behind a
    /// wrapper without the `.lua`.
    pub fn program_name(&self) -> Option<String> {
        let (_, full) = self.app.as_ref()?;
        let app = if full.file_name().is_some() { full.clone() } else { full.canonicalize().ok()? };
        let name = app.file_name()?.to_string_lossy();
        Some(name.strip_suffix(".lua").filter(|_| !crate::os::file::is_executable(&app)).unwrap_or(&name).to_owned())
    }

    /// The app's folder as given and in full; for a symlinked file, also the folder of its target.
    pub fn folders(&self) -> Vec<(PathBuf, PathBuf)> {
        let Some((given, full)) = &self.app else { return Vec::new() };
        if full.is_dir() {
            return vec![(given.clone(), full.clone())];
        }
        let parent = |path: &Path| path.parent().unwrap_or(path).to_owned();
        let target = full.is_symlink().then(|| full.canonicalize().ok()).flatten().map(|target| parent(&target));
        [(parent(given), parent(full))].into_iter().chain(target.map(|folder| (folder.clone(), folder))).collect()
    }

    /// A file that a script names, such as its theme: beside the app if it is there, else in the working folder.
    pub fn locate(&self, name: &str) -> PathBuf {
        let path = store::path_of(name);
        self.folders().into_iter().map(|(_, folder)| folder.join(&path)).find(|beside| beside.exists()).unwrap_or(path)
    }

    /// Reads a file that a declaration names. It is then a file of the app, so saving it reloads.
    pub fn read_named(&self, load: &Load, name: &str) -> std::io::Result<Vec<u8>> {
        if let Some((_, content)) = self.compiled.iter().find(|(known, _)| known == name) {
            return Ok(content.as_bytes().to_vec());
        }
        let path = self.locate(name);
        let bytes = text::read_bytes(&path);
        load.files.borrow_mut().read.insert(path, bytes.as_deref().ok().map(store::fingerprint));
        bytes
    }

    /// The scripts that a load runs, in order. A compiled-in one with a folder in its name is only for `require`.
    pub(in crate::script) fn scripts(&self, load: &Load) -> Result<Vec<Script>, String> {
        let compiled = self.compiled.iter().enumerate().filter(|(_, (name, _))| !name.contains('/'));
        let mut scripts: Vec<_> =
            compiled.map(|(at, (name, _))| Script { name: name.clone(), origin: Origin::Compiled(at) }).collect();
        match &self.app {
            Some((given, full)) if full.is_dir() => {
                let names = lua_files(full).map_err(|error| format!("cannot read {}: {error}", given.display()))?;
                load.files.borrow_mut().listed = Some((full.clone(), names.clone()));
                if names.is_empty() {
                    return Err(format!("{} holds no .lua file", given.display()));
                }
                scripts.extend(names.iter().map(|name| Script::file(&given.join(name), full.join(name))));
            }
            Some((given, full)) => scripts.push(Script::file(given, full.clone())),
            None => {}
        }
        Ok(scripts)
    }

    /// The app's script for `require(name)`. The places that were tried are noted, since a file may appear there.
    pub(in crate::script) fn find(&self, load: &Load, name: &str) -> Option<Script> {
        let stem = name.replace('.', "/");
        let files = [format!("{stem}.lua"), format!("{stem}/init.lua")];
        if let Some(at) = self.compiled.iter().position(|(known, _)| *known == stem || files.contains(known)) {
            return Some(Script { name: self.compiled[at].0.clone(), origin: Origin::Compiled(at) });
        }
        for (given, full) in self.folders().into_iter().filter(|_| !stem.starts_with('/')) {
            for file in &files {
                if full.join(file).is_file() {
                    return Some(Script::file(&given.join(file), full.join(file)));
                }
                load.files.borrow_mut().read.insert(full.join(file), None);
            }
        }
        None
    }

    /// The compiled-in scripts that look meant to declare something, but that only a `require` runs and none has.
    pub(in crate::script) fn never_run(&self, load: &Load) -> Vec<&str> {
        let nothing_runs = self.app.is_none() && self.compiled.iter().all(|(name, _)| name.contains('/'));
        let declares = |line: &str| {
            let rest = ["app", "module", "command"].into_iter().find_map(|name| line.strip_prefix(name));
            rest.is_some_and(|rest| rest.trim_start().starts_with(['{', '(', '"', '\'']))
        };
        let has_run = |at: usize| load.files.borrow().compiled.contains(&at);
        let idle = self.compiled.iter().enumerate().filter(|(at, _)| !has_run(*at)).map(|(_, source)| source);
        idle.filter(|(_, code)| nothing_runs || code.lines().any(declares)).map(|(name, _)| name.as_str()).collect()
    }

    /// The script's code without its shebang, and a warning if its encoding had to be guessed.
    pub(in crate::script) fn read(&self, load: &Load, script: &Script) -> Result<(String, Option<String>), String> {
        let decoded = match &script.origin {
            Origin::Compiled(at) => {
                load.files.borrow_mut().compiled.push(*at);
                text::decode(self.compiled[*at].1.as_bytes())
            }
            Origin::File(path) => {
                let bytes = text::read_bytes(path);
                load.files.borrow_mut().read.insert(path.clone(), bytes.as_deref().ok().map(store::fingerprint));
                text::decode(&bytes.map_err(|error| format!("cannot read {}: {error}", script.name))?)
            }
        };
        let (warning, mut code) = (decoded.warning(&script.name), decoded.text);
        if code.starts_with('#') {
            // The line end stays, so that line numbers do.
            code.drain(..code.find('\n').unwrap_or(code.len()));
        }
        Ok((code, warning))
    }
}

/// A folder's top-level Lua files that are not hidden: `init.lua`, then the others by name.
pub(crate) fn lua_files(folder: &Path) -> std::io::Result<Vec<OsString>> {
    let mut names = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_owned();
        if path.extension().is_some_and(|end| end == "lua")
            && !name.as_encoded_bytes().starts_with(b".")
            && !path.is_dir()
        {
            names.push(name);
        }
    }
    names.sort_by_key(|name| (name != "init.lua", name.clone()));
    Ok(names)
}
