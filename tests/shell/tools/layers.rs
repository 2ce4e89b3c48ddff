//! Each folder of `src/` imports only from those above it in the table of `docs/architecture.md`.

use std::path::{Path, PathBuf};

use regex::Regex;

use super::{in_repository, read};

/// A module's path, without `crate`.
type Module = Vec<String>;

fn layers() -> Vec<Module> {
    let (page, folder) = (read("docs/architecture.md"), Regex::new(r"`([a-z_/]+)/`").unwrap());
    let table = page.split("\n## ").find(|section| section.starts_with("Layers")).unwrap();
    let first_cells = table.lines().filter_map(|row| row.strip_prefix('|')?.split('|').next());
    let folders = first_cells.flat_map(|cell| folder.captures_iter(cell));
    folders.map(|found| found[1].split('/').map(str::to_owned).collect()).collect()
}

/// The position of the innermost layer that holds `module`.
fn layer_of(layers: &[Module], module: &[String]) -> Option<usize> {
    (0..layers.len()).filter(|&at| module.starts_with(&layers[at])).max_by_key(|&at| layers[at].len())
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).collect()
}

/// Every path in `code` that starts with `crate` or `super`, as seen from `module`.
fn imports(module: &[String], code: &str) -> Vec<Module> {
    let ignored = Regex::new(r#"//.*|"(\\.|[^"\\\n])*"|pub\(in [\w:]+\)|(?s)#\[cfg\(test\)\]\s*mod \w+ \{.*"#).unwrap();
    let mut code = ignored.replace_all(code, "").into_owned();
    // Spells `a::{b, c}` out as `a::b, a::c`, from the inside.
    let group = Regex::new(r"([\w:]+::)\{([^{}]*)\}").unwrap();
    while let Some(found) = group.captures(&code) {
        let members: Vec<_> = found[2].split(',').map(|member| format!("{}{}", &found[1], member.trim())).collect();
        code.replace_range(found.get(0).unwrap().range(), &members.join(", "));
    }
    let resolve = |path: &str| {
        path.split("::").fold(module.to_vec(), |mut resolved, part| {
            match part {
                "crate" => resolved.clear(),
                "super" => drop(resolved.pop()),
                name => resolved.push(name.to_owned()),
            }
            resolved
        })
    };
    Regex::new(r"\b(crate|super)(::\w+)+").unwrap().find_iter(&code).map(|path| resolve(path.as_str())).collect()
}

#[test]
#[cfg_attr(wine, ignore = "it reads only the source, which Linux has done, and takes a minute here")]
fn imports_follow_the_table() {
    let (layers, source) = (layers(), in_repository("src"));
    let mut wrong = Vec::new();
    for file in files(&source) {
        let name = file.strip_prefix(&source).unwrap();
        let parts = name.with_extension("");
        let module: Module =
            parts.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect();
        if name.parent() == Some(Path::new("")) || module[0] == "build" {
            continue;
        }
        let own = layer_of(&layers, &module).unwrap_or_else(|| panic!("the table lacks the folder of {name:?}"));
        for import in imports(&module, &std::fs::read_to_string(&file).unwrap()) {
            // The names at the crate's root are those of its public face.
            let public_face = || layer_of(&layers, &["shell".to_owned()]).unwrap();
            if layer_of(&layers, &import).unwrap_or_else(public_face) > own {
                wrong.push(format!("{} imports {}", name.display(), import.join("::")));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(layers.iter().all(|layer| source.join(layer.join("/")).is_dir()), "the table names a folder that is gone");
}

#[test]
fn every_form_of_import_is_seen() {
    let module = ["a", "b"].map(str::to_owned);
    let code = "use crate::{c, d::{E, f}};\nuse super::super::g;\n// crate::no\nfn h() { super::i::j() }";
    let found: Vec<_> = imports(&module, code).iter().map(|import| import.join("::")).collect();
    assert_eq!(found, ["c", "d::E", "d::f", "g", "a::i::j"]);
}
