//! The names in lua/types.

use std::collections::BTreeMap;

use super::{Api, captures};
use crate::tools::in_repository;

pub fn api() -> Api {
    let (mut api, mut parents) = (Api::new(), Vec::new());
    for entry in in_repository("lua/types").read_dir().unwrap() {
        let (text, mut class) = (std::fs::read_to_string(entry.unwrap().path()).unwrap(), String::new());
        for line in text.lines() {
            let first = |pattern| captures(pattern, line).pop_first();
            let mut add = |owner: &str, name| api.entry(owner.to_owned()).or_default().insert(name);
            if !line.starts_with("---") {
                // A local has the name of its class, and a library's class the name of its path.
                if let Some(path) = first(r"^(?:function )?([\w.:]+)(?:\(| = )") {
                    let (owner, name) = path.rsplit_once(['.', ':']).unwrap_or(("_G", &path));
                    add(owner, name.to_owned());
                }
            } else if line.starts_with("---@class (partial)") || line.starts_with("---@field [") {
                // The names in `host` are each program's own.
            } else if line.starts_with("---@field") {
                add(&class, first(r"@field (?:public )?(\w+)").unwrap());
            } else if line.starts_with("---@class") {
                class = first(r"@class (?:\(exact\) )?moonshell\.([\w.]+)").unwrap();
                parents.extend(first(r": moonshell\.(\w+)").map(|parent| (class.clone(), parent)));
            } else if line.starts_with("---@alias") && line.ends_with('"') {
                api.insert(first(r"moonshell\.(\w+)").unwrap(), captures(r#""(\w+)""#, line));
            }
        }
    }
    // A class that others extend is no table of its own.
    let bases: BTreeMap<_, _> = parents.iter().map(|(_, parent)| (parent, api[parent].clone())).collect();
    for (class, parent) in &parents {
        api.remove(parent);
        api.get_mut(class).unwrap().extend(bases[parent].clone());
    }
    api
}
