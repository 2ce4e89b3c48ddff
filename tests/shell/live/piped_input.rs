//! What programs get of piped input.

use crate::support::app::App;
use crate::support::ran::Ran;

fn every_byte() -> Vec<u8> {
    let mut bytes: Vec<u8> = [0xff, 0xfe].into_iter().chain((0..=255).cycle().take(300_000)).collect();
    bytes.extend(b"\r\nno line end");
    bytes
}

#[test]
fn bytes_reach_a_program_unchanged() {
    let app = App::going("io.write(io.read(3)) if args[1] then io.write(io.read 'a') else shell.exec { 'cat' } end");
    for line in ["sh cat > copy", "sh cat | sh cat > copy", "go > copy", "go all | sh cat > copy"] {
        app.feed(&["app.lua", "-c", line], every_byte()).prints("");
        assert!(std::fs::read(app.path("copy")).unwrap() == every_byte(), "{line}");
    }
}

#[test]
fn a_program_gets_what_the_command_left() {
    for program in
        ["shell.exec { 'cat' }", "os.execute 'cat'", "shell.run 'sh cat'", "shell.exec({ 'cat' }, { input = input })"]
    {
        App::going(&format!("input() {program}")).feed(&["app.lua", "go"], "a\r\nb\r\nc").prints("b\r\nc");
    }
}

#[test]
fn what_a_program_does_not_read_stays() {
    let app = App::going(
        "print(input()) os.execute 'true' shell.exec { 'sh', '-c', 'read x; echo $x' } print(input(), #io.read 'a')",
    );
    app.feed(&["app.lua", "go"], format!("a\nb\nc\n{}", "x".repeat(500_000))).prints("a\nb\nc\t500000\n");
}

#[test]
fn the_callers_input_is_not_read_ahead_for_a_program() {
    let app = App::going("os.execute 'true'");
    Ran::of(app.program("sh").args(["-c", "moonshell app.lua go; cat"]), b"kept\n").prints("kept\n");
}

#[test]
fn a_piped_line_inherits_nothing_from_the_one_before() {
    App::with("").feed(&["app.lua"], "echo a b c\necho 'x y' --json z\necho d\n\necho  e   f \n").says("[d]\n[e][f]\n");
    let app = App::with(
        "command { name = 'login', params = { param { name = 'key', secret = true } }, run = function() end }
         command { name = 'spin', run = function() while true do end end }
         command { name = 'refuse', run = function() return nil, 'no sesame' end }",
    );
    let ran = app.feed(&["--keep-going", "--timeout", "1s", "app.lua"], "login sesame\nspin\nrefuse\n");
    ran.fails(1, "line 2: timed out").fails(1, "line 3: no sesame");
}

#[test]
fn no_program_gets_piped_commands() {
    App::going("os.execute 'cat'").feed(&["app.lua"], "go\nsh cat\necho a\n").prints("[a]\n");
}

#[test]
fn joined_command_files_may_each_have_a_byte_order_mark() {
    let (app, joined) = (App::going(""), "\u{feff}echo a\r\n\u{feff}\u{feff}# note\r\n\u{feff}echo b\r\n");
    app.feed(&["app.lua"], joined).prints("[a]\n[b]\n");
    app.write("joined", joined);
    app.line("source joined").prints("[a]\n[b]\n");
}
