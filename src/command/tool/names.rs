//! Names for tools: distinct, made of what every client takes, and the same in whatever order commands are declared.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Tool, words};
use crate::command::Found;
use crate::store::stable_checksum;

const LONGEST: usize = 64;

/// An underscore and eight hexadecimal digits.
const SUFFIX: usize = 9;

pub(super) fn give(commands: Vec<Found>) -> Vec<Tool> {
    let plain: Vec<_> = commands.iter().map(plain_name).collect();
    let mut counts = FxHashMap::<&str, usize>::default();
    plain.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    let mut taken: FxHashSet<_> = plain.iter().cloned().collect();
    let mut tools = Vec::new();
    for (found, plain) in commands.into_iter().zip(&plain) {
        // No command keeps a name that clashes, so a reload never gives an agent another command under a name it knows.
        let renamed = match counts[plain.as_str()] {
            _ if plain.len() > LONGEST => Some(format!("would be longer than {LONGEST} characters")),
            2.. if is_ascii(&found) => Some(format!("would be '{plain}', like another command's")),
            _ => None,
        };
        let is_plain = renamed.is_none() && is_ascii(&found);
        let name = if is_plain { plain.clone() } else { with_checksum(plain, &found, &mut taken) };
        tools.push(Tool { name, renamed, found });
    }
    tools
}

fn is_ascii(found: &Found) -> bool {
    words(found).iter().all(|word| word.is_ascii())
}

fn plain_name(found: &Found) -> String {
    words(found).join("_").replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_")
}

fn with_checksum(plain: &str, found: &Found, taken: &mut FxHashSet<String>) -> String {
    let start = &plain[..plain.len().min(LONGEST - SUFFIX)];
    let mut identity = format!("{}/{}", found.module.map_or("", |module| &module.name), found.name());
    loop {
        let name = format!("{start}_{:08x}", stable_checksum(&identity) as u32);
        if taken.insert(name.clone()) {
            return name;
        }
        identity.push(' ');
    }
}
