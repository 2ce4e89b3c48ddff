//! The `host` table: its functions, nested by the dots in their names, and its type definitions for editors.

use std::collections::{BTreeMap, BTreeSet};

use super::function::HostFunction;
use crate::script::vm::Library;

/// The signature of a function that the host has not described.
const UNKNOWN: &str = "fun(...: any): any";

#[derive(Default)]
pub(crate) struct Signatures(BTreeMap<String, (String, String)>);

pub(super) type Functions = [(String, HostFunction)];

impl Signatures {
    pub fn add(&mut self, name: &str, signature: &str, description: &str) {
        self.0.insert(name.to_owned(), (signature.to_owned(), description.to_owned()));
    }
}

/// The tables that lead to a function, and its name in the last. Where a function has a table's name, nothing nests there.
fn path<'a>(name: &'a str, functions: &Functions) -> (Vec<&'a str>, &'a str) {
    let is_taken = |(dot, _)| functions.iter().any(|(other, _)| *other == name[..dot]);
    let nests = !name.match_indices('.').any(is_taken) && !name.split('.').any(str::is_empty);
    match name.rsplit_once('.').filter(|_| nests) {
        Some((tables, last)) => (tables.split('.').collect(), last),
        None => (Vec::new(), name),
    }
}

pub(super) fn check(functions: &Functions, signatures: &Signatures) -> Result<(), String> {
    let mut names = BTreeSet::new();
    if let Some((name, _)) = functions.iter().find(|(name, _)| !names.insert(name.as_str())) {
        return Err(format!("the host function '{name}' is given twice"));
    }
    let Some(name) = signatures.0.keys().find(|name| !names.contains(name.as_str())) else { return Ok(()) };
    let hint = crate::command::did_you_mean(name, names);
    Err(format!("'{name}' has a signature, but is no host function{hint}"))
}

pub(super) fn install(globals: &Library, functions: &Functions) -> mlua::Result<()> {
    for (name, function) in functions {
        let (host, (tables, last)) = (globals.section("host")?, path(name, functions));
        // `host["db.get"]` works too.
        let made = function.add_to(&host, name)?;
        tables.into_iter().try_fold(host, |table, name| table.section(name))?.set(last, made)?;
    }
    Ok(())
}

/// LuaCATS that adds to the class of `host` in `lua/types`.
pub(crate) fn definitions(functions: &Functions, signatures: &Signatures) -> String {
    let root = "moonshell.Host".to_owned();
    let mut classes = BTreeMap::from([(root.clone(), BTreeMap::new())]);
    for (name, _) in functions {
        let (mut class, (tables, last)) = (root.clone(), path(name, functions));
        for table in tables {
            let inner = format!("{class}.{}", table.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
            classes.entry(class).or_default().insert(table, (inner.clone(), ""));
            class = inner;
        }
        let given = signatures.0.get(name).map(|(signature, description)| (signature.clone(), description.as_str()));
        classes.entry(class).or_default().insert(last, given.unwrap_or((UNKNOWN.into(), "")));
    }
    let mut text = "---@meta\n".to_owned();
    for (class, fields) in classes {
        text += &format!("\n---@class (partial) {class}\n");
        for (name, (kind, description)) in fields {
            text.extend(description.lines().map(|line| format!("---{line}\n")));
            text += &format!("---@field {} {}\n", key(name), kind.split_whitespace().collect::<Vec<_>>().join(" "));
        }
    }
    text
}

fn key(name: &str) -> String {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    // After `@field`, these would say who may use it.
    let is_keyword = ["public", "private", "protected", "package"].contains(&name);
    if is_plain && !is_keyword && name.starts_with(|c: char| !c.is_ascii_digit()) {
        name.to_owned()
    } else {
        format!("[{name:?}]")
    }
}
