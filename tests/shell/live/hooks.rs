//! `shell.on` and `shell.run`.

use crate::support::app::App;

#[test]
fn events_come_in_order() {
    let app = App::with(
        "for _, event in ipairs { 'start', 'exit', 'unload', 'reload' } do shell.on(event, function() print(event) end) end
         shell.on('before', function(call) print('before', call.name, call.args[1]) end)
         shell.on('after', function(call, status) print('after', call.name, status) end)",
    );
    app.line("echo a; fail; reload").after(
        "start\nbefore\techo\ta\n[a]\nafter\techo\t0\nbefore\tfail\tnil\nafter\tfail\t1\nbefore\treload\tnil\nunload\nreload\nafter\treload\t0\nexit\n",
    );
}

#[test]
fn before_refuses_in_every_form() {
    for (refusal, status, error) in [
        ("return false, 'no'", 126, "error: no"),
        ("return nil, 'no', 5", 5, "error: no"),
        ("return false", 126, "'echo' is refused"),
        ("error 'no'", 126, "app.lua:4: no"),
    ] {
        App::with(&format!("shell.on('before', function() {refusal} end)"))
            .line("echo a")
            .fails(status, error)
            .after("");
    }
}

#[test]
fn a_failing_hook_is_logged_and_costs_nothing_else() {
    App::with("shell.on('start', function() error 'a' end) shell.on('after', function() error 'b' end)")
        .line("echo x")
        .fails(0, "error: app.lua:4: a\nerror: app.lua:4: b\n")
        .after("[x]\n");
    App::with("shell.on('start', function() shell.exit(5) end)").line("echo x").fails(5, "").after("");
}

#[test]
fn a_failing_exit_hook_fails_a_run_that_had_succeeded() {
    let app =
        App::with("shell.on('exit', function() error 'unsaved' end) shell.on('exit', function() print 'next' end)");
    app.line("echo x").fails(1, "unsaved").after("[x]\nnext\n");
    app.line("exit 0").fails(1, "unsaved");
    app.line("exit 7").fails(7, "unsaved");
    app.line("zz").fails(127, "unsaved");
    App::with("shell.on('exit', function() shell.exit(5) end)").line("echo x").fails(5, "");
}

#[test]
fn unknown_stands_in_as_the_handler() {
    let app =
        App::with("shell.on('unknown', function(words) if #words > 1 then return words end return nil, 'no', 127 end)");
    app.line("zz -x | count; zz").fails(127, "error: no").after("2\n");
}

#[test]
fn run_returns_the_value_unshown_or_the_failure() {
    App::with(
        "command { name = 'rows', run = function() return { { n = 2 }, { n = 1 } } end }
         command { name = 'go', run = function()
           print(shell.run('rows | sort n')[1].n, shell.run('echo a; echo b | grep b')[1])
           print(shell.run 'fail') print(shell.run 'nosuch x |')
           shell.run { 'echo', '; fail', 7 } end }",
    )
    .line("go")
    .prints("[a]\n1\t[b]\nnil\tno luck\t1\nnil\tsyntax error: a command must follow '|'\n  nosuch x |\n           ^\t2\n[; fail][7]\n");
}

#[test]
fn logs_follow_the_level() {
    let app = App::going(
        "for _, level in ipairs { 'debug', 'info', 'warn', 'error' } do shell.log[level](level, '\\27%s') end",
    );
    assert_eq!(app.line("go").stderr, "info: info ^[%s\nwarning: warn ^[%s\nerror: error ^[%s\n");
    app.run(&["--log-level", "off", "app.lua", "-c", "go; log-level"]).prints("off\n");
    app.line("log-level DEBUG; go").fails(0, "debug: debug");
}
