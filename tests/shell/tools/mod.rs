//! The tools for an app's author, the type definitions, the example apps and the manual's snippets.

mod api;
mod bundle;
mod check;
mod completions;
mod docs;
mod examples;
mod guide;
mod guide_host;
mod layers;
mod man;
mod new;
mod release;
mod snippets;
mod test;
mod test_calls;

use std::path::{Path, PathBuf};

use crate::support::app::App;

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: &str) -> String {
    std::fs::read_to_string(in_repository(path)).unwrap()
}

/// The paths of the manual's pages, in order.
fn pages() -> Vec<String> {
    let names = in_repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let mut pages: Vec<_> = names.map(|name| format!("docs/{}", name.display())).collect();
    pages.retain(|page| page.ends_with(".md"));
    pages.sort();
    pages
}

#[test]
fn every_tool_explains_itself_and_refuses_wrong_usage() {
    let app = App::with("");
    for tool in ["new", "check", "test", "docs", "completions"] {
        app.run(&[tool, "--help"]).says(&format!("Usage: moonshell {tool} "));
        app.run(&[tool]).fails(2, &format!("Usage: moonshell {tool} ")).after("");
        app.run(&[tool, "app.lua", "--nonsense"]).fails(2, "error: ").after("");
    }
    app.run(&["completions", "csh", "app.lua"]).fails(2, "bash, zsh, fish");
    app.run(&["test", "app.lua", "--timeout", "soon"]).fails(2, "soon");
}

#[test]
fn an_app_that_does_not_load_gives_status_3() {
    let app = App::new("command {");
    app.write("tests/a.lua", "test('a', print) test('b', print)");
    for tool in [&["check"][..], &["test"], &["docs"], &["completions", "bash"]] {
        app.run(&[tool, &["app.lua"]].concat()).fails(3, "app.lua:1: ").after("");
        app.run(&[tool, &["gone.lua"]].concat()).fails(3, "cannot read gone.lua").after("");
    }
}
