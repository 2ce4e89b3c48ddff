//! `moonshell docs --man`, as `man` shows it.
#![cfg(unix)]

use crate::support::app::App;
use crate::support::needs;
use crate::support::ran::Ran;

/// The page with single spaces between its words, once `man` has found nothing to warn of.
fn rendered(lua: &str) -> Option<String> {
    let (app, man) = (App::new(lua), needs::program("man")?);
    app.write("app.1", &app.run(&["docs", "app.lua", "--man"]).says(".TH \"APP\" 1").stdout);
    let mut command = app.program(man);
    command.args(["--warnings=w", "-l", "app.1"]).env("LC_ALL", "C.UTF-8").env("MANWIDTH", "80");
    let ran = Ran::of(&mut command, b"");
    assert_eq!(ran.says("SYNOPSIS").stderr, "");
    Some(ran.stdout.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn the_page_follows_the_declarations() {
    let Some(page) = rendered(
        "app { name = 'Ops', version = '2', description = 'Runs things', options = { option { short = 'v' } } }
        command { name = 'ping', usage = 'Just ping', run = print }
        command { name = 'debug', hidden = true, run = print }
        module('web') command { name = 'restart', run = print }
        module('db', { description = 'Data' })
        command { name = 'user', commands = { {
          name = 'add', aliases = { 'new' }, description = 'Adds one', examples = { 'user add ann' }, run = print,
          params = { 'name' }, options = { option { long = 'token', secret = true, default = 'hunter2', env = 'TOKEN' } },
        } } }",
    ) else {
        return;
    };
    for part in [
        "NAME app - Runs things SYNOPSIS app [options] <command>",
        "OPTIONS -v --json",
        "COMMANDS ping Just ping WEB COMMANDS restart app restart [options] DB COMMANDS Data",
        "app db user add [options] <name> Adds one Aliases: new --token <text> (env: TOKEN) Examples: user add ann",
        "Ops 2",
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
    assert!(!page.contains("debug") && !page.contains("hunter2"));
}

#[test]
fn text_stays_text() {
    let text = ".SH no\n'br \\fBx\\\" \\*(y \"q\" `a` ~^ --b\n\n.so other\n  é → 日本 \\";
    let Some(page) = rendered(&format!(
        r#"local text = [[{text}]]
        app {{ name = '"\\n', version = '1\n.ab', description = text }}
        command {{ name = '.a"b', description = text, examples = {{ text, '\27[0m', ('x'):rep(200) }}, run = print,
          options = {{ option {{ long = 'c', description = text }} }} }}"#
    )) else {
        return;
    };
    assert_eq!(page.matches(&text.split_whitespace().collect::<Vec<_>>().join(" ")).count(), 4, "{page}");
    assert!(page.contains("app .a\"b [options]") && page.contains("^[[0m"), "{page}");
}
