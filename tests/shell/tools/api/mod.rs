//! The runtime, the type definitions and the reference have exactly the same names and keys.

mod definitions;
mod reference;
mod runtime;

use std::collections::{BTreeMap, BTreeSet};

type Names = BTreeSet<String>;

/// The names in each table or set of values, by its type without `moonshell.`. The globals are under `_G`.
type Api = BTreeMap<String, Names>;

/// What the first group of `pattern` matches, each time.
fn captures(pattern: &str, text: &str) -> Names {
    regex::Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
}

#[track_caller]
fn assert_same((a, in_a): (Api, &str), (b, in_b): (Api, &str)) {
    let flat = |api: Api| -> Names {
        api.iter().flat_map(|(owner, names)| names.iter().map(move |name| format!("{owner}.{name}"))).collect()
    };
    let (a, b) = (flat(a), flat(b));
    assert!(a.contains("shell.fs.list") && a.contains("Command.run"));
    assert!(a == b, "only in {in_a}: {:?}\nonly in {in_b}: {:?}", &a - &b, &b - &a);
}

#[test]
#[cfg_attr(wine, ignore = "wine's console reports no mouse, focus, paste or new size")]
fn the_definitions_match_the_runtime() {
    assert_same((runtime::api(), "the runtime"), (definitions::api(), "lua/types"));
}

#[test]
fn the_reference_matches_the_definitions() {
    assert_same((reference::api(), "docs"), (definitions::api(), "lua/types"));
}
