//! A reload swaps everything or nothing.

use moonshell::{Reload, Shell};

use crate::support::app::App;
use crate::support::eventually;
use crate::support::system::symlink;

fn version(name: &str, more: &str) -> String {
    format!("command {{ name = 'v', run = function() return '{name}' end }} {more}")
}

fn shell(app: &App, path: &str, mode: Reload) -> Shell {
    Shell::builder().app(app.path(path)).reload(mode).allow_powers(true).build().unwrap()
}

#[test]
fn globals_are_fresh_and_state_is_kept() {
    let app = App::new(
        "global = (global or 0) + 1 shell.state.loads = (shell.state.loads or 0) + 1 package.path = package.path .. ';x'",
    );
    let mut shell = shell(&app, "app.lua", Reload::Off);
    let path = shell.eval("lua package.path").output().to_owned();
    assert_eq!(shell.eval("reload; reload; lua global, shell.state.loads").output(), "1\t3\n");
    assert_eq!(shell.eval("lua package.path").output(), path);
}

#[test]
fn a_failed_reload_leaves_no_trace() {
    let app = App::new(&version("old", "shell.state.deep = { list = { 1 } } kept = shell.state.deep.list"));
    let mut shell = shell(&app, "app.lua", Reload::Off);
    let spoil = "table.insert(shell.state.deep.list, 2) shell.state.deep = nil shell.state = {} kept = nil
        shell.after(0, print, 'timer') shell.on('before', function() return false end) shell.sleep(0)";
    for end in ["error 'oops'", "shell.exit(0)", "command { nme = 'x' }"] {
        app.write("app.lua", version("new", &format!("{spoil} {end}")));
        let outcome = shell.eval("reload");
        assert!(outcome.status() == 3 && outcome.errors().contains("the old code stays"), "{outcome:?}");
        assert_eq!(
            shell.eval("v; lua shell.sleep(0.01); lua '#kept, kept == shell.state.deep.list'").output(),
            "old\n1\ttrue\n"
        );
    }
    assert_eq!(shell.take_output().plain(), "");
}

#[test]
fn an_endless_load_is_given_up() {
    let app = App::new(&version("old", ""));
    let mut shell = shell(&app, "app.lua", Reload::Off);
    app.write("app.lua", "\nwhile true do end");
    let error = shell.reload().unwrap_err().to_string();
    assert!(error.contains("app.lua:2: loading took longer than the limit of 5 s"), "{error}");
    assert_eq!(shell.eval("v").output(), "old\n");
}

#[test]
fn a_cancelled_load_tells_where_it_was() {
    let app = App::new("if shell.state.loaded then require 'slow' end shell.state.loaded = true");
    for stall in ["while true do end", "shell.sleep(60)", "while true do pcall(function() while true do end end) end"] {
        app.write("slow.lua", format!("\n\n{stall}"));
        app.run(&["--timeout", "1s", "app.lua", "reload"]).fails(124, "slow.lua:3, and the old code stays");
    }
}

#[test]
fn timers_of_the_load_swap_and_running_commands_finish_on_the_old_code() {
    let code = |name: &str| {
        format!(
            "local name = '{name}' shell.every(0.001, function() shell.state.ticks[name] = true end) shell.state.ticks = {{}}
             command {{ name = 'slow', run = function() repeat shell.sleep(0.001) until shell.state.ticks.new return name end }}"
        )
    };
    let app = App::new(&code("old"));
    let mut shell = shell(&app, "app.lua", Reload::Off);
    app.write("app.lua", code("new"));
    assert_eq!(
        shell.eval("slow & lua shell.sleep(0); reload; wait; lua shell.state.ticks").output(),
        "old\nnew  true\n"
    );
}

#[test]
fn a_session_whose_module_is_gone_goes_home() {
    let app = App::new("module 'a' module 'b'");
    let ran = app
        .line("b; lua 'io.open(\"app.lua\", \"w\"):write(\"module [[a]]\"):close()'; reload; lua shell.session.module");
    ran.fails(0, "reloaded\nmodule b is gone; back in a\n").says("a\n");
}

#[test]
fn every_kind_of_save_is_noticed() {
    let app = App::new("");
    app.write(
        "tool/init.lua",
        "command { name = 'v', run = function() return (extra or '') .. require 'lib.word' end }",
    );
    app.write("tool/lib/word.lua", "return 'first'");
    let mut shell = shell(&app, "tool", Reload::Auto);
    let mut becomes = |wanted: &str| eventually(wanted, || shell.eval("v").value() == wanted);
    let rename = |from: &str, to: &str| std::fs::rename(app.path(from), app.path(to)).unwrap();
    becomes("first");
    app.write("tool/lib/word.lua", "return 'truncated'");
    becomes("truncated");
    // Wine has no symbolic links.
    if cfg!(wine) {
        app.write("draft", "return 'behind'");
        rename("draft", "tool/lib/word.lua");
    } else {
        symlink(app.write("target", "return 'linked'"), app.path("link"));
        rename("link", "tool/lib/word.lua");
        becomes("linked");
        app.write("target", "return 'behind'");
    }
    becomes("behind");
    app.write("tool/more.lua", "extra = require 'lib.late'");
    app.write("tool/lib/late.lua", "return '+'");
    becomes("+behind");
    std::fs::remove_file(app.path("tool/more.lua")).unwrap();
    becomes("behind");
    app.write("next/init.lua", version("replaced", ""));
    rename("tool", "old");
    rename("next", "tool");
    becomes("replaced");
}

#[test]
fn warn_only_says_so() {
    let app = App::new(&version("old", ""));
    let mut shell = shell(&app, "app.lua", Reload::Warn);
    app.write("app.lua", version("new", ""));
    eventually("the warning", || {
        shell.eval("v").value() == "old" && shell.take_output().plain().contains("files have changed")
    });
    assert_eq!(shell.eval("reload; v").value(), "new");
}
