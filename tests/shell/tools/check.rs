//! `moonshell check`.

use crate::support::app::App;
use crate::support::ran::spelled_like;

#[track_caller]
fn assert_finds(app: &App, target: &str, status: i32, starts: &[&str]) {
    let ran = app.run(&["check", target]);
    ran.fails(status, "").after("");
    let lines: Vec<_> = ran.stderr.lines().collect();
    assert_eq!(lines.len(), starts.len(), "{lines:#?}");
    for (line, start) in lines.iter().zip(starts) {
        assert!(spelled_like(start, line).starts_with(start), "{line:?} is not {start:?}");
    }
}

#[test]
fn every_mistake_of_every_file_is_reported_once_and_in_order() {
    let app = App::new("");
    let init = "app { home = 'nowhere' } print('noise')
        command { name = 'a', alias = {}, hidden = 1, run = print }
        command 'b'
        shell.on('strat', print)\n\n\n\n\n
        for _ = 1, 3 do param { name = 'n', type = 'int' } end";
    app.write("a/init.lua", init);
    app.write("a/broken.lua", "command {");
    app.write("a/needy.lua", "module('m')\nrequire 'gone'");
    let expected = [
        "a/broken.lua:1: unexpected symbol",
        "a/init.lua:1: app: 'home' is 'nowhere'",
        "a/init.lua:2: command 'a': 'hidden' must be",
        "a/init.lua:2: command 'a': unknown key 'alias'; did you mean 'aliases'?",
        "a/init.lua:3: bad argument #1 to 'command'",
        "a/init.lua:4: unknown event 'strat'",
        "a/init.lua:10: param 'n': 'type' is 'int'",
        "a/needy.lua:2: module 'gone' not found",
    ];
    assert_finds(&app, "a", 3, &expected);
}

#[test]
fn warnings_alone_give_status_0() {
    let app = App::new(
        "command { name = 'db', aliases = { 'a;b' }, run = print }
        module('db')
        command { name = 'go', aliases = { 'db' }, run = print }
        command { name = 'top', commands = { { name = 'n', params = { param { name = 'n', default = 3 } }, run = print } } }
        command { name = 'ssh', options = { option { short = 'h' } }, examples = { 'ssh -x | sort -r' }, run = print }
        module('empty')",
    );
    let expected = [
        "app.lua:1: warning: command 'db': 'db' hides the module 'db' (app.lua:2)",
        "app.lua:1: warning: command 'db': the name 'a;b' can be typed only in quotes",
        "app.lua:3: warning: command 'go': 'db' hides the global command 'db' (app.lua:1) while in module 'db'",
        "app.lua:4: warning: command 'top n': <n> has a default that is no string",
        "app.lua:5: warning: command 'ssh': -h is declared",
        "app.lua:5: warning: command 'ssh': the example 'ssh -x | sort -r' has the unknown option -x",
        "app.lua:6: warning: module 'empty': has no commands",
    ];
    assert_finds(&app, "app.lua", 0, &expected);
}

#[test]
fn what_may_well_be_meant_is_no_warning() {
    let app = App::new(
        "module('sql') shell.on('unknown', print)
        module('count')
        command {
          name = 'count', run = print, examples = { 'count --all | sort -r', 'Use -x with care' },
          params = { param { name = 'n', default = 3, parse = tonumber } },
          options = { option { long = 'all', default = true } },
        }",
    );
    assert_finds(&app, "app.lua", 0, &[]);
}

#[test]
fn it_starts_nothing_and_tells_of_the_loader_s_troubles() {
    let app = App::with("shell.on('start', function() io.open('started', 'w') end) shell.history.add('x')");
    assert_finds(&app, "app.lua", 0, &[]);
    assert!(!app.path("started").exists() && !app.path("state").exists());
    app.write("latin.lua", b"command { name = 'caf\xe9', run = print }");
    assert_finds(&app, "latin.lua", 0, &["warning: latin.lua"]);
    app.write("leaves.lua", "os.exit(0)");
    assert_finds(&app, "leaves.lua", 3, &["error: leaves.lua exits while it loads"]);
    app.write("reads.lua", "io.open('app.lua')");
    app.run(&["check", "--sandbox", "reads.lua"]).fails(3, "reads.lua:1: io.open is blocked");
}
