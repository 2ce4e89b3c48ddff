//! Finds the modules that an app needs: those that it has loaded, and those that its scripts name.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use super::contents::Contents;
use crate::os::bytes;
use crate::script::Runtime;
use crate::store::Archive;
use crate::text;

/// `require "name"`, also in `pcall`, and `shell.resource "name"`, where the string is the whole argument.
static USE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let comment = r"--\[\[(?s:.*?)\]\]|--.*";
    let call = r#"(?:^|[^\w.:]|\.\.)(require|shell\.resource)\s*[(,]?\s*["']([^"'\\\n]+)["'](\s*\.\.)?"#;
    Regex::new(&format!("{comment}|{call}")).ok()
});

impl Contents {
    /// Takes the rocks that are written in Lua, and warns of each module and resource that the bundle will lack.
    pub fn take_modules(&mut self, runtime: &Runtime) -> Result<(), String> {
        let loaded = runtime.loaded_modules();
        loaded.iter().try_for_each(|module| self.take_module(runtime, module).map(drop))?;
        let mut searched = BTreeSet::new();
        // What is taken may require more.
        while let Some(script) = self.next_script(&searched) {
            let code = text::decode(&self.files[&script]).text;
            // A rock tries out modules that may not exist, and those that do are found all the same.
            let is_own = !script.starts_with(Archive::ROCKS);
            for found in USE.iter().flat_map(|pattern| pattern.captures_iter(&code)) {
                let (Some(function), Some(name), None) = (found.get(1), found.get(2), found.get(3)) else { continue };
                let name = name.as_str();
                if function.as_str() != "require" {
                    let resource = self.own_file(&bytes::path(name)).and_then(|path| self.name_of(&path));
                    resource.into_iter().for_each(|name| self.warn_unless_held(&name));
                } else if !self.take_module(runtime, name)? && is_own && !loaded.iter().any(|module| module == name) {
                    self.warn(format!("{script} requires '{name}', which is not installed and so is left out"));
                }
            }
            searched.insert(script);
        }
        Ok(())
    }

    fn next_script(&self, searched: &BTreeSet<String>) -> Option<String> {
        let is_script = |name: &&String| name.ends_with(".lua") || Some(*name) == self.main.as_ref();
        self.files.keys().filter(is_script).find(|name| !searched.contains(*name)).cloned()
    }

    /// Whether the module exists.
    fn take_module(&mut self, runtime: &Runtime, module: &str) -> Result<bool, String> {
        if runtime.provides_module(module) {
            return Ok(true);
        }
        let stem = module.replace('.', "/");
        let own = [format!("{stem}.lua"), format!("{stem}/init.lua")];
        let library = |name| runtime.search_module(name, "cpath");
        if let Some(path) = own.iter().find_map(|name| self.own_file(&bytes::path(name))) {
            match self.name_of(&path) {
                // A file app holds what it has loaded, and beyond that only what it is told to.
                Some(name) if self.main.is_some() => self.warn_unless_held(&name),
                Some(name) => self.take_needed(name, &path)?,
                None => return Ok(false),
            }
        } else if let Some(path) = runtime.search_module(module, "path") {
            self.take(format!("{}/{stem}.lua", Archive::ROCKS), &path)?;
        } else if library(module).or_else(|| library(module.split_once('.')?.0)).is_some() {
            let remedy = "it must be installed wherever the bundle runs";
            self.warn(format!("the module '{module}' is written in C, which a bundle cannot hold: {remedy}"));
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}
