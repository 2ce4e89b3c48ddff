//! Failures that could pass for success, or destroy a file.

use crate::support::app::App;
use crate::support::system::native;

#[test]
fn any_third_value_but_zero_is_a_failure() {
    for (third, status) in [("'3'", 3), ("'x'", 1), ("{}", 1), ("2.5", 1), ("'0'", 0), ("nil", 0)] {
        App::going(&format!("return nil, nil, {third}")).line("go").fails(status, "");
    }
}

#[test]
fn a_failed_repeating_timer_fails_the_run() {
    let app =
        App::going("shell.every(0.001, function() ran = true error 'oops' end) repeat shell.sleep(0.001) until ran");
    app.line("go").fails(1, "oops");
}

#[test]
fn a_failed_task_fails_its_test_or_its_line() {
    let app =
        App::going("shell.spawn(function() ran = true shell.fail('no', 5) end) repeat shell.sleep(0.001) until ran");
    let tests = "test('own', function(t) shell.spawn(function() t.equal(1, 2) end) end)
        test('line', function(t) t.equal(t.run('go').status, 5) t.equal(t.run('echo a').status, 0) end)";
    app.write("tests/a.lua", tests);
    let report = app.run(&["test", "app.lua"]).fails(1, "").stdout.clone();
    for part in ["FAIL  tests/a.lua: own", "expected 2, got 1", "ok    tests/a.lua: line"] {
        assert!(report.contains(&native(part)), "{report}");
    }
}

#[test]
fn a_command_that_fails_with_nothing_done_leaves_its_file_alone() {
    let app = App::going("os.execute 'true' error 'late'");
    for (command, left) in [("source nosuch", "old"), ("fail", "old"), ("sh false", ""), ("go", "")] {
        app.write("out", "old");
        app.line(&format!("{command} > out")).fails(1, "");
        assert_eq!(app.read("out"), left, "{command}");
    }
}
