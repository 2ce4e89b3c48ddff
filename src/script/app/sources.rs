//! Where an app's scripts are, and reading them as people save them.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::load::Load;
use super::packed::{PackedFolder, name_in_bundle};
use crate::os::{bytes, paths};
use crate::store::Archive;
use crate::{store, text};

#[derive(Clone, Default)]
pub(crate) struct Sources {
    /// A file or a folder: as it was given, for messages, and in full, so that the working folder may change.
    app: Option<(PathBuf, PathBuf)>,
    compiled: Vec<(String, Cow<'static, str>)>,
    packed: Option<PackedFolder>,
    bundle: Option<Arc<Archive>>,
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
    Packed(Arc<[u8]>),
    /// By its name, so that it is read only if it is run.
    Bundled(Arc<Archive>),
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
            Origin::Packed(_) | Origin::Bundled(_) => format!("packed {}", self.name),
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

    /// Adds files to the app's folder in memory.
    pub fn pack(&mut self, files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) {
        let folder = self.packed.get_or_insert_default();
        files.into_iter().for_each(|(path, content)| folder.insert(path.as_ref(), content.as_ref()));
    }

    pub fn set_bundle(&mut self, archive: Arc<Archive>) {
        self.bundle = Some(archive);
    }

    pub fn bundle(&self) -> Option<&Archive> {
        self.bundle.as_deref()
    }

    /// The content of a file of the app that is part of the program.
    pub fn held(&self, path: &Path) -> Option<std::io::Result<Cow<'_, [u8]>>> {
        let compiled = self.compiled.iter().find(|(name, _)| Path::new(name) == path);
        compiled.map(|(_, content)| Ok(content.as_bytes().into())).or_else(|| self.packed_file(path))
    }

    pub fn packed_file(&self, path: &Path) -> Option<std::io::Result<Cow<'_, [u8]>>> {
        match &self.bundle {
            Some(archive) => Some(archive.read(&name_in_bundle(path)?)?.map(Cow::Owned)),
            None => self.packed.as_ref()?.get(path).map(|(_, content)| Ok(Cow::Borrowed(&**content))),
        }
    }

    /// Whether the app's folder is part of the program, with none on disk.
    #[cfg(feature = "toml")]
    pub fn is_only_packed(&self) -> bool {
        (self.packed.is_some() || self.bundle.is_some()) && self.app.is_none()
    }

    fn packed_script(&self, path: &Path) -> Option<Script> {
        if let Some(archive) = &self.bundle {
            let name = name_in_bundle(path).filter(|name| archive.holds(name))?;
            return Some(Script { name, origin: Origin::Bundled(archive.clone()) });
        }
        let (path, content) = self.packed.as_ref()?.get(path)?;
        Some(Script { name: path.display().to_string(), origin: Origin::Packed(content.clone()) })
    }

    /// The name of an app that gives none: its file's or folder's.
    pub fn default_name(&self) -> String {
        if let Some(archive) = &self.bundle {
            return bytes::lossy(&archive.program).into_owned();
        }
        let path = match (&self.app, self.compiled.first()) {
            (Some((_, full)), _) if full.file_name().is_none() => full.canonicalize().unwrap_or_default(),
            (Some((_, full)), _) => full.clone(),
            (None, Some((name, _))) => name.into(),
            (None, None) => PathBuf::new(),
        };
        let name = if path.is_dir() { path.file_name() } else { path.file_stem() };
        name.map_or("moonshell".into(), |name| name.to_string_lossy().into_owned())
    }

    /// The word that starts a bundle, or an app on disk. A file that can be run is typed whole; any other is more
    /// likely behind a wrapper without the `.lua`.
    pub fn program_name(&self) -> Option<String> {
        if let Some(archive) = &self.bundle {
            return Some(archive.program.clone());
        }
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
        let target = full.is_symlink().then(|| paths::canonical(full).ok()).flatten().map(|target| parent(&target));
        [(parent(given), parent(full))].into_iter().chain(target.map(|folder| (folder.clone(), folder))).collect()
    }

    /// A file that a script names, such as its theme: beside the app if it is there, else in the working folder.
    pub fn locate(&self, name: &str) -> PathBuf {
        let path = store::path_of(name);
        self.folders().into_iter().map(|(_, folder)| folder.join(&path)).find(|beside| beside.exists()).unwrap_or(path)
    }

    /// Reads a file that a declaration names. It is then a file of the app, so saving it reloads.
    pub fn read_named(&self, load: &Load, name: &str) -> std::io::Result<Vec<u8>> {
        if let Some(content) = self.held(&store::path_of(name)) {
            return content.map(Cow::into_owned);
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
        if let Some(archive) = &self.bundle {
            let whole_folder = || in_load_order(archive.top_level().map(bytes::os_string));
            let names = archive.main().map_or_else(whole_folder, |main| vec![bytes::os_string(main)]);
            scripts.extend(names.iter().filter_map(|name| self.packed_script(name.as_ref())));
        }
        if let Some(folder) = &self.packed {
            let names = in_load_order(folder.top_level()?.map(|name| name.as_os_str().to_owned()));
            scripts.extend(names.iter().filter_map(|name| self.packed_script(name.as_ref())));
            if scripts.is_empty() && self.app.is_none() {
                return Err("the sources hold no .lua file outside a folder; their paths start inside the app".into());
            }
        }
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
        if let Some(script) = files.iter().find_map(|file| self.packed_script(file.as_ref())) {
            return Some(script);
        }
        if self.bundle.is_some() {
            return self.packed_script(format!("{}/{stem}.lua", Archive::ROCKS).as_ref());
        }
        let is_inside = Path::new(&stem).components().all(|part| matches!(part, Component::Normal(_)));
        for (given, full) in self.folders().into_iter().filter(|_| is_inside) {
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
        let has_folder = self.app.is_some() || self.packed.is_some();
        let nothing_runs = !has_folder && self.compiled.iter().all(|(name, _)| name.contains('/'));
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
            Origin::Packed(content) => text::decode(content),
            Origin::Bundled(archive) => {
                let content = archive.read(&script.name).transpose().map_err(|error| error.to_string())?;
                text::decode(&content.unwrap_or_default())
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

/// A folder's top-level scripts.
pub(crate) fn lua_files(folder: &Path) -> std::io::Result<Vec<OsString>> {
    let names = folder.read_dir()?.map(|entry| Ok(entry?.file_name())).collect::<std::io::Result<Vec<_>>>()?;
    Ok(in_load_order(names).into_iter().filter(|name| !folder.join(name).is_dir()).collect())
}

/// The Lua files among `names` that are not hidden: `init.lua`, then the others by name.
fn in_load_order(names: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let is_script = |name: &OsString| {
        let name = name.as_encoded_bytes();
        name.ends_with(b".lua") && !name.starts_with(b".")
    };
    let mut names: Vec<_> = names.into_iter().filter(is_script).collect();
    names.sort_by_key(|name| (name != "init.lua", name.clone()));
    names
}
