//! Failures are never taken for success, and data arrives as it was given.

use crate::support::app::App;

#[test]
fn a_failure_never_has_status_0() {
    for (body, status) in [
        ("return nil, nil, 3", 3),
        ("return false, nil, 4", 4),
        ("return nil, 'why', 0", 1),
        ("shell.fail('why', 0)", 1),
    ] {
        App::going(body).line("go").fails(status, "").after("");
    }
    App::going("return nil, nil, 0").line("go").prints("");
}

#[test]
fn a_task_that_fails_fails_the_run() {
    let wait = "repeat shell.sleep(0.001) until shell.last()";
    App::going(&format!("shell.spawn(error, 'lost') {wait}")).line("go; echo on").fails(1, "lost").after("[on]\n");
    App::going(&format!("shell.after(0, shell.fail, 'lost', 6) {wait}")).line("go").fails(6, "lost");
    App::going("shell.spawn(shell.sleep, 600):cancel()").line("go").prints("");
}

#[test]
fn json_keeps_the_digits_of_any_integer() {
    let huge = "9".repeat(400);
    for (json, shown) in [
        ("9223372036854775807", "9223372036854775807"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("9223372036854775808", "\"9223372036854775808\""),
        ("[-9223372036854775809, 1e19]", "[\"-9223372036854775809\",1e+19]"),
        (r#"{"a\"12345678901234567890":0.12345678901234567890}"#, r#"{"a\"12345678901234567890":0.12345678901234568}"#),
        (r#"{"$serde_json::private::RawValue":"1"}"#, r#"{"$serde_json::private::RawValue":"1"}"#),
        (r#"{"$serde_json::private::Number":"1"}"#, r#"{"$serde_json::private::Number":"1"}"#),
        (&huge, &format!("\"{huge}\"")),
    ] {
        App::going("return shell.json.encode(shell.json.decode(args[1]))")
            .run(&["app.lua", "go", json])
            .prints(&format!("{shown}\n"));
    }
    App::going("shell.json.decode '{12345678901234567890: 1}'").line("go").fails(1, "key must be a string");
}

#[test]
fn what_tostring_gives_is_bytes() {
    let app = App::going(
        "local t = setmetatable({}, { __tostring = function() return '\\233' end }) print(t) shell.emit(t) return t",
    );
    app.line("go > out").prints("");
    assert_eq!(std::fs::read(app.path("out")).unwrap(), b"\xe9\n\xe9\n\xe9\n");
}

#[test]
fn a_comparison_is_a_word() {
    App::with("").line("echo a >= 1 >=2 >>= b").prints("[a][>=][1][>=2][>>=][b]\n");
}

#[test]
fn a_program_that_cannot_start_leaves_the_file_alone() {
    let app = App::with("");
    app.write("kept", "precious");
    app.line("sh nosuch > new; sh ./app.lua > kept; sh nosuch | grep . > kept; sh nosuch > kept").fails(127, "nosuch");
    assert_eq!((app.read("kept").as_str(), app.path("new").exists()), ("precious", false));
    app.line("sh false > kept").fails(1, "");
    assert_eq!(app.read("kept"), "");
}

#[test]
fn an_alias_keeps_its_quotes() {
    let app = App::with("");
    app.line(r#"alias x lua print("a" .. 'b'); x; alias y echo "-v" a\ b; y"#).prints("ab\n[-v][a b]\n");
    app.run(&["app.lua", "alias", "z", "echo", "a; b"]).prints("");
    app.line("alias z").says("echo 'a; b'");
}

#[test]
fn sort_reads_every_number_that_the_type_does() {
    App::going("return args.words")
        .line("go 1_000 0x1f .5 '1e3 x' -2.5 +7 1E-05 12e -0x10 | sort -n")
        .prints("-0x10\n-2.5\n1E-05\n.5\n+7\n12e\n0x1f\n1_000\n1e3 x\n");
}

#[test]
fn yes_and_answer_hold_for_the_command_that_they_stand_in() {
    let app = App::going("print(shell.confirm('Sure?', { default = false }), shell.ask('Name?', { default = '-' }))");
    app.line("go --yes --answer Ann; go; go --answer=y --answer Bo").prints("true\tAnn\nfalse\t-\ntrue\tBo\n");
    app.line("go --answer").fails(2, "--answer needs a value");
    App::with("command { name = 'rest', params = { param { name = 'all', rest = true } }, run = function(args) return args.all end }")
        .line("rest --yes")
        .prints("--yes\n");
}

#[test]
fn a_refused_switch_enters_the_old_module_again() {
    App::with(
        "module('a', { on_enter = function(from) print('enter from ' .. from) end, on_leave = function() print 'leave' end })
         module('b', { on_enter = function() return false, 'closed' end })",
    )
    .line("b")
    .fails(126, "closed")
    .after("leave\nenter from b\n");
}
