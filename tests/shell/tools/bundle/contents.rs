//! What a bundle takes, and what it says of the rest.

use super::{OUT, bundle, listed, run, tool};
use crate::support::app::App;
use crate::support::ran::Ran;

#[test]
fn a_folder_is_taken_without_what_is_hidden_or_the_author_s() {
    let app = tool();
    for name in [".env", "data/.key", "tests/a.lua", "types/a.lua", "data/tests/é b.txt"] {
        app.write(&format!("tool/{name}"), "-- text");
    }
    let all = ["data/tests/é b.txt", "init.lua", "lib/greet.lua", "more.lua"];
    assert_eq!(listed(&bundle(&app, &["tool"])), all);
    run(&app, "out", &["show", "./data/tests/é b.txt"]).prints("-- text\n");
    run(&app, "out", &["show", ".env"]).fails(1, "no such file");
    bundle(&app, &["tool", "--include", "tool/.env", "--include", "types"]).says("types/a.lua");
    run(&app, "out", &["show", ".env"]).prints("-- text\n");
    bundle(&app, &["tool", "--include", "app.lua"]).fails(1, "outside the app's folder");
    bundle(&app, &["tool", "--include", "gone"]).fails(1, "cannot include gone: there is no such");
}

#[test]
fn a_file_app_holds_what_it_loads_and_runs_only_itself() {
    let app = App::new(
        "local early, motd = require 'early', shell.resource('motd.txt')
        -- require 'commented'
        command { name = 'now', run = function() return early .. motd end }
        command { name = 'later', run = function() return require('late') end }",
    );
    for (name, content) in [("early.lua", "return 'a'"), ("motd.txt", "b"), ("late.lua", "print('ran') return 'c'")] {
        app.write(name, content);
    }
    let ran = bundle(&app, &["app.lua"]);
    assert_eq!(listed(&ran), ["app.lua", "early.lua", "motd.txt"]);
    assert_eq!(ran.stderr, "warning: the app uses late.lua, which is left out; --include adds it\n");
    // On Windows, Lua looks for modules beside the program too.
    if cfg!(unix) {
        run(&app, "out", &["later"]).fails(1, "module 'late' not found");
    }
    bundle(&app, &["app.lua", "--include", "late.lua"]).says("").omits("warning");
    std::fs::remove_file(app.path("late.lua")).unwrap();
    run(&app, "out", &["now"]).prints("ab\n");
    run(&app, "out", &["later"]).prints("ran\nc\n");
}

#[test]
fn rocks_in_lua_are_held_and_others_are_warned_of() {
    let app = App::new(
        "local first = require('pure' .. '.first')
        command { name = 'go', run = function() return first .. require 'pure.second' end }
        command { name = 'other', run = function() pcall(require, 'native') require 'absent' require 'string' end }",
    );
    app.write("rocks/pure/first.lua", "return 'a'");
    app.write("rocks/pure/second/init.lua", "return require 'third'");
    app.write("rocks/third.lua", "return 'b'");
    app.write("rocks/native.so", "");
    let patterns = |ends: &[&str]| ends.iter().map(|end| format!("{}/{end};", app.path("rocks").display())).collect();
    let (path, cpath): (String, String) = (patterns(&["?.lua", "?/init.lua"]), patterns(&["?.so"]));
    let mut command = app.command();
    command.env("LUA_PATH", path).env("LUA_CPATH", cpath).args(["bundle", "app.lua", "-o", OUT]);
    let ran = Ran::of(&mut command, b"");
    ran.fails(0, "'native' is written in C").fails(0, "app.lua requires 'absent'").omits("string");
    run(&app, "out", &["go"]).prints("ab\n");
}

#[cfg(target_os = "linux")]
#[test]
fn links_are_followed_as_the_app_would_follow_them() {
    use std::os::unix::ffi::OsStrExt;

    let app = tool();
    app.write("secret", "x");
    app.write("shared/extra.lua", "command { name = 'extra', run = function() return require 'shared.part' end }");
    app.write("shared/part.lua", "return 'part'");
    std::fs::write(app.path("tool").join(std::ffi::OsStr::from_bytes(b"caf\xe9")), "odd").unwrap();
    let links = [
        ("same", "lib/greet.lua"),
        ("leak", "../secret"),
        ("lib/loop", ".."),
        ("broken", "nowhere"),
        ("extra.lua", "../shared/extra.lua"),
        ("shared", "../shared"),
    ];
    for (name, target) in links {
        std::os::unix::fs::symlink(target, app.path("tool").join(name)).unwrap();
    }
    let ran = bundle(&app, &["tool"]);
    for name in ["leak", "lib/loop", "broken"] {
        ran.fails(0, &format!("warning: {name} is left out"));
    }
    run(&app, "out", &["show", "same"]).prints("return 'hello'\n");
    run(&app, "out", &["show", "leak"]).fails(1, "no such file");
    run(&app, "out", &["extra"]).prints("part\n");
    run(&app, "out", &["-c", r#"lua 'print((shell.resource("caf\xe9")))'"#]).prints("odd\n");
}

#[test]
fn the_same_files_give_the_same_bytes_wherever_they_and_the_output_are() {
    let (app, other) = (tool(), tool());
    bundle(&app, &["tool"]).says("");
    for _ in 0..2 {
        other.run(&["bundle", "tool/", "-o", "tool/inside"]).says("3 files");
        assert!(std::fs::read(app.path(OUT)).unwrap() == std::fs::read(other.path("tool/inside")).unwrap());
    }
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let app = tool();
    app.run(&["bundle", "tool", "-o", "tool/lib/greet.lua"]).fails(1, "would replace lib/greet.lua");
    app.run(&["bundle", "tool", "-o", "tool"]).fails(2, "tool is a folder");
    app.write(OUT, "old");
    app.write("tool/more.lua", "command { nmae = 1 }");
    bundle(&app, &["tool"]).fails(3, "more.lua:1").after("");
    assert_eq!([app.read(OUT), app.read("tool/lib/greet.lua")], ["old", "return 'hello'"]);
}

#[test]
fn files_past_the_limit_are_refused() {
    let app = tool();
    std::fs::File::create(app.path("tool/lib/large")).unwrap().set_len(256 << 20).unwrap();
    bundle(&app, &["tool"]).fails(1, "larger than the limit of 256 MiB");
    assert!(!app.path(OUT).exists());
}
