//! `--sandbox`.

use crate::support::app::App;

#[test]
fn each_blocked_name_says_why() {
    for body in [
        "io.open('made', 'w')",
        "io.output('made')",
        "io.input('app.lua')",
        "io.lines('app.lua')",
        "io.popen('touch made')",
        "os.execute('touch made')",
        "os.getenv('HOME')",
        "os.remove('app.lua')",
        "dofile('app.lua')",
        "string.dump(print)",
        "assert(load('\\27Lua'))",
        "debug.getregistry()",
        "require('debug').traceback()",
        "package.path = '/usr/share/lua/5.4/?.lua' require('pl.utils')",
        "shell.exec { 'touch', 'made' }",
        "shell.fs.create('made', '')",
        "shell.history.write('made')",
        "shell.source('app.lua')",
        "shell.text.highlight('', 'app.lua')",
        "assert(shell.run 'echo a > made')",
        "assert(shell.run 'sh touch made')",
        "assert(shell.run 'lua 1')",
    ] {
        let app = App::going(body);
        app.run(&["app.lua", "--sandbox", "go"]).fails(1, "blocked by the sandbox");
        assert!(!app.path("made").exists(), "{body}");
    }
}

#[test]
fn the_rest_of_the_app_works() {
    let app = App::going("return require('lib.x') .. load('return 1')() .. os.date('!%Y', 0)");
    app.write("lib/x.lua", "return 'x'");
    app.run(&["--sandbox", "app.lua", "-c", "go | grep x"]).prints("x11970\n");
}

#[test]
fn a_full_memory_fails_one_command() {
    App::going("if args[1] then kept = nil return 'freed' end kept = {} for i = 1, 1e9 do kept[i] = ('x'):rep(1 << 16) .. i end")
        .run(&["--sandbox", "app.lua", "-c", "go; go free; go; echo alive"])
        .fails(0, "not enough memory: scripts are limited to 256 MiB")
        .after("freed\n[alive]\n");
}
