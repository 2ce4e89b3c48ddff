//! `moonshell bundle`, and the programs that it writes.

mod contents;
mod running;
mod runtimes;

use std::env::consts::EXE_EXTENSION;
use std::process::Command;

use crate::support::app::App;
use crate::support::ran::Ran;
use crate::support::system::by_system;

const OUT: &str = by_system("out", "out.exe");

/// A folder app in `tool`.
fn tool() -> App {
    let app = App::new("");
    app.write("tool/init.lua", "command { name = 'test', run = function() return require('lib.greet') end }");
    app.write("tool/lib/greet.lua", "return 'hello'");
    app.write(
        "tool/more.lua",
        "command { name = 'show', params = { 'name' }, run = function(args) return shell.resource(args.name) end }
        command { name = 'crash', run = function() error('oh') end }",
    );
    app
}

/// Bundles as `out`.
fn bundle(app: &App, arguments: &[&str]) -> Ran {
    app.run(&[&["bundle", "-o", OUT], arguments].concat())
}

fn run(app: &App, program: &str, words: &[&str]) -> Ran {
    Ran::of(app.program(app.path(program).with_extension(EXE_EXTENSION)).args(words), b"")
}

/// The names that a run of `bundle` has listed.
fn listed(ran: &Ran) -> Vec<&str> {
    let rows = ran.says("wrote ").stdout.lines().filter(|line| line.starts_with(' '));
    rows.map(|row| row.trim_start().split_once("  ").unwrap().1).collect()
}

/// Makes `changed` of the bundle `out`. A child writes it: a file that this process had open could not be run while
/// another test starts a program.
fn change(app: &App, edit: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = std::fs::read(app.path(OUT)).unwrap();
    edit(&mut bytes);
    if cfg!(windows) {
        return drop(app.write("changed.exe", bytes));
    }
    let (draft, changed) = (app.write("draft", bytes), app.path("changed"));
    assert!(Command::new("install").arg(draft).arg(changed).status().unwrap().success());
}

fn position_of(part: &str, whole: &[u8]) -> usize {
    regex::bytes::Regex::new(&regex::escape(part)).unwrap().find(whole).unwrap().start()
}
