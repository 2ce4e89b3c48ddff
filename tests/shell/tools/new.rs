//! `moonshell new`.

use super::in_repository;
use crate::support::app::App;
use crate::support::needs;
use crate::support::ran::Ran;
use crate::support::system::symlink;

#[test]
fn a_new_app_runs_checks_and_passes_its_tests() {
    let app = App::new("");
    app.run(&["new", "my tools/it's"]).says(r"moonshell test 'my tools/it'\''s'");
    app.run(&["my tools/it's", "greet", "Ann", "-l"]).prints("HELLO, ANN!\n");
    app.run(&["check", "my tools/it's"]).prints("");
    app.run(&["test", "my tools/it's"]).says("2 passed, 0 failed");
    app.run(&["new", "docs"]).says("moonshell ./docs greet Ann");
}

#[test]
fn it_gets_every_definition() {
    let app = App::new("");
    app.run(&["new", "--types", "."]).says("Added");
    assert!(!app.path("init.lua").exists());
    for entry in in_repository("lua/types").read_dir().unwrap().map(Result::unwrap) {
        let copy = app.read(&format!("types/{}", entry.file_name().display()));
        assert_eq!(copy, std::fs::read_to_string(entry.path()).unwrap());
    }
}

#[test]
fn nothing_is_overwritten_or_left_half_made() {
    let app = App::new("");
    app.write("a/tests/greet.lua", "mine");
    app.run(&["new", "a"]).fails(1, "a/tests/greet.lua already exists");
    assert_eq!(app.read("a/tests/greet.lua"), "mine");

    app.write("b/types", "a file");
    app.run(&["new", "b"]).fails(1, "cannot create b/types/");

    // Wine has no symbolic links.
    if !cfg!(wine) {
        std::fs::create_dir(app.path("c")).unwrap();
        symlink("../elsewhere", app.path("c/init.lua"));
        app.run(&["new", "c"]).fails(1, "c/init.lua already exists");
    }
    assert!(["a/init.lua", "b/init.lua", "elsewhere"].iter().all(|path| !app.path(path).exists()));
}

#[test]
#[cfg_attr(wine, ignore = "emmylua_check is not built for Windows")]
fn a_language_server_checks_it() {
    let (Some(checker), app) = (needs::program("emmylua_check"), App::new("")) else { return };
    let check = || Ran::of(app.program(&checker).args(["--warnings-as-errors", "fresh"]), b"");
    app.run(&["new", "fresh"]).says("Made");
    app.write("fresh/more.lua", "module('a', { description = 'b' }):append_help('c')");
    check().says("No issues found");
    app.write("fresh/more.lua", "command { nmae = 'a' }\noption { type = 'int' }\nshell.slep(1)");
    let report = check();
    report.fails(1, "");
    assert!((1..=3).all(|line| report.stdout.contains(&format!("more.lua:{line}:"))), "{report:#?}");
}
