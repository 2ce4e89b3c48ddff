//! A bundle as its user meets it.

use std::process::Command;

use super::{OUT, bundle, change, position_of, run, tool};
use crate::support::app::App;
use crate::support::needs;
use crate::support::ran::Ran;
use crate::support::terminal::Terminal;

#[test]
fn the_release_example_runs_with_no_environment_from_another_folder() {
    let (app, elsewhere) = (App::new(""), App::new(""));
    bundle(&app, &[concat!(env!("CARGO_MANIFEST_DIR"), "/examples/release")]).says("notes.md").omits("warning");
    let run = |words: &[&str]| {
        Ran::of(Command::new(app.path(OUT)).env_clear().current_dir(elsewhere.path("")).args(words), b"")
    };
    run(&["--version"]).prints("release 1.0\n");
    run(&["--help"]).says("Usage: out ").says("publish").says("--completions");
    run(&["-c", "lua 'print(require(\"lib.version\") ~= nil, #shell.resource(\"notes.md\") > 0)'"]).says("true\ttrue");
}

#[test]
fn every_first_word_is_the_app_s_and_messages_name_the_file() {
    let app = tool();
    bundle(&app, &["tool"]).says("");
    std::fs::remove_dir_all(app.path("tool")).unwrap();
    run(&app, "out", &["test"]).prints("hello\n");
    run(&app, "out", &["--json", "-c", "test"]).prints("\"hello\"\n");
    run(&app, "out", &["--sandbox", "test"]).prints("hello\n");
    run(&app, "out", &["crash"]).fails(1, "more.lua:2: oh");
    for word in ["new", "serve", "bundle", "__complete", "app.lua"] {
        run(&app, "out", &[word]).fails(127, word);
    }
    run(&app, "out", &["--yes=1"]).fails(2, "Usage: out ").omits("moonshell");
    run(&app, "out", &["--completions", "csh"]).fails(2, "bash, zsh, fish").omits("moonshell");
}

#[test]
fn options_may_stand_on_either_side_of_mcp() {
    let app = App::new("command { name = 'open', run = function() return io.open('app.lua') ~= nil end }");
    bundle(&app, &["app.lua"]).says("");
    let requests = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-11-25"}}
        {"jsonrpc":"2.0","id":2,"method":"tools/list"}
    "#;
    let serve = |words: &[&str]| Ran::of(app.program(app.path(OUT)).args(words), requests.as_bytes());
    serve(&["--timeout", "1m", "--sandbox", "--mcp"]).says(r#""name":"open""#);
    serve(&["--sandbox", "--mcp", "--read-only"]).says(r#""tools":[]"#);
    serve(&["--yes", "--mcp"]).fails(2, "'--yes'");
    serve(&["--answer", "--mcp", "open"]).prints("true\n");
    serve(&["open", "--mcp"]).fails(2, "unknown option '--mcp'");
}

#[test]
fn an_app_without_a_name_keeps_its_state_and_settings_under_the_file_s() {
    let app = App::new(
        "app { config = true, options = { option { long = 'who', default = 'nobody' } } }
        command { name = 'hi', run = function(_, opts) return 'hi ' .. opts.who end }",
    );
    bundle(&app, &["app.lua"]).says("");
    app.write(".config/out/config.toml", "who = 'Ann'");
    let mut terminal = Terminal::spawn(&app.program(app.path(OUT)), 24, 80);
    terminal.until("a prompt", |terminal| !terminal.typed().is_empty()).send("hi\r").shows("hi Ann");
    terminal.until("the history", |_| app.read("state/moonshell/out/history").contains("hi"));
}

#[cfg(unix)]
#[test]
fn bash_completes_a_bundle() {
    let (Some(bash), app) = (needs::program("bash"), tool()) else { return };
    bundle(&app, &["tool"]).says("");
    let mut terminal = Terminal::spawn(app.program(bash).args(["--norc", "-i"]), 24, 120);
    let setup = "PATH=$PWD:$PATH; eval \"$(out --completions bash)\"; cd /; PS1='ready> '\r";
    terminal.until("a prompt", |terminal| !terminal.typed().is_empty()).send(setup).reads("ready> ");
    terminal.send("out te\t\r").shows("hello");
}

#[test]
fn a_damaged_bundle_says_so() {
    let app = tool();
    app.write("tool/unused.txt", "a small resource");
    bundle(&app, &["tool"]).says("");
    let edits: [fn(&mut Vec<u8>); 3] = [
        |bytes| _ = bytes.pop(),
        |bytes| {
            let at = position_of("a small resource", bytes);
            bytes[at] ^= 1;
        },
        |bytes| {
            let at = position_of("unused.txt", bytes);
            bytes[at] ^= 1;
        },
    ];
    for edit in edits {
        change(&app, edit);
        run(&app, "changed", &["test"]).fails(3, "changed is damaged").after("");
    }
    if let Some(strip) = cfg!(target_os = "linux").then(|| needs::program("strip")).flatten() {
        Ran::of(app.program(strip).arg("out"), b"").says("");
        run(&app, "out", &["--version"]).fails(3, "out is damaged").after("");
    }
}

#[test]
fn a_large_app_s_files_are_checked_as_they_are_read() {
    let app = tool();
    app.write("tool/large.txt", "a large resource".repeat(10_000));
    bundle(&app, &["tool"]).says("");
    run(&app, "out", &["show", "large.txt"]).prints(&("a large resource".repeat(10_000) + "\n"));
    change(&app, |bytes| {
        for part in ["a large resource", "return 'hello'"] {
            let at = position_of(part, bytes);
            bytes[at + 9] ^= 1;
        }
    });
    run(&app, "changed", &["--version"]).says("changed");
    run(&app, "changed", &["show", "large.txt"]).fails(3, "changed is damaged: large.txt").after("");
    run(&app, "changed", &["test"]).fails(3, "changed is damaged: lib/greet.lua");
}
