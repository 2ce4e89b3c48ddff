//! `moonshell test`.

use crate::support::app::App;
use crate::support::eventually;
use crate::support::ran::Ran;
use crate::support::system::{by_system, native};
use crate::support::terminal::{CTRL_C, Terminal};

fn tested(lua: &str, tests: &str) -> App {
    let app = App::with(lua);
    app.write("tests/a.lua", tests);
    app
}

#[test]
fn a_failure_shows_its_place_and_what_the_test_ran() {
    let tests = "test('passes', function(t) print('unseen') end)
        test('differs', function(t) t.run('fail') print('seen') t.equal(t.run('echo a').output, 'b') end)
        local function helper(t) t.contains('abc', 'x') end
        test('lacks', function(t) helper(t) end)
        test('denies', function() return false end)";
    tested("", tests).run(&["test", "app.lua"]).fails(1, "").after(&native(
        r#"ok    tests/a.lua: passes
FAIL  tests/a.lua: differs
      tests/a.lua:2: expected "b", got "[a]\n"
      | > fail
      | error: no luck
      | seen
      | > echo a
      | [a]
FAIL  tests/a.lua: lacks
      tests/a.lua:3: expected "x" in "abc"
        tests/a.lua:3: in function 'helper'
        tests/a.lua:4: in the function at line 4
FAIL  tests/a.lua: denies
      the test returned false

1 passed, 3 failed
"#,
    ));
}

#[test]
fn run_gives_the_outcome_and_takes_answers() {
    let lua = "command { name = 'ask', options = { option { long = 'to', type = 'string' } }, run = function(_, opts)
          return { opts.to, shell.ask('A?'), shell.confirm('B?'), shell.checkbox('C?', { 'x', 'y', 'z' }) }
        end }";
    let tests = r#"test("all", function(t)
          t.equal(t.run("fail"), { status = 1, output = "", errors = "error: no luck\n" })
          t.equal(t.run({ "ask", "--to=a; b" }, { answers = { 1, true, { "x", "z" }, "spare" } }).value, { "a; b", "1", true, { "x", "z" } })
          t.contains(t.run("ask").errors, 'no answer to "A?"')
          t.equal(t.run("exit 7; echo on"), { status = 7, output = "", errors = "" })
          t.equal({ 2, shell.style("@{red a}") }, { 2.0, "a" })
          for _, pair in ipairs { { 1, "1" }, { { 1 }, { 1, 2 } }, { { a = 1 }, { b = 1 } }, { print, pairs }, { false } } do
            assert(not pcall(t.equal, pair[1], pair[2]))
          end
        end)"#;
    tested(lua, tests).feed(&["test", "app.lua"], "no answer either\n").says("1 passed, 0 failed");
}

#[test]
fn each_test_starts_afresh_and_leaves_nothing() {
    let lua = "shell.on('start', function() shell.sleep(0.01) started = (started or 0) + 1 end)
        shell.on('exit', function() io.open('exits', 'a'):write('x'):close() end)";
    let tests = "for i = 1, 2 do test('round ' .. i, function(t)
          t.equal({ started, shell.state, shell.history.entries(), shell.aliases.list() }, { 1, {}, {}, {} })
          assert(not string.mine and shell.fs.create(shell.fs.state_folder() .. '/x', '') and shell.fs.create(t.folder .. '/x', ''))
          started, shell.state.x, string.mine = 5, 1, 1
          shell.history.add('x')
          t.equal(t.run('alias x echo').status, 0)
        end) end";
    let app = tested(lua, tests);
    app.write("state/moonshell/T/history", "old\n");
    std::fs::create_dir(app.path("tmp")).unwrap();
    Ran::of(app.command().env(by_system("TMPDIR", "TMP"), app.path("tmp")).args(["test", "app.lua"]), b"")
        .says("2 passed, 0 failed");
    assert_eq!((app.read("exits"), app.read("state/moonshell/T/history")), ("xx".into(), "old\n".into()));
    assert_eq!(["tmp", "state/moonshell/T"].map(|folder| app.path(folder).read_dir().unwrap().count()), [0, 1]);
}

#[test]
fn the_run_survives_a_test_that_exits_or_crashes() {
    let tests = "test('exits', function() os.exit(0) end)
        test('dies', function() os.execute('kill -9 $PPID') end)
        test('nests', function() test('inner', print) end)
        test('passes', function() end)";
    // A line for `cmd` cannot name the process that started it.
    let (death, report_of_death) = by_system(("", "ended with status 137"), ("error('no luck') ", "no luck"));
    let app = tested("", &tests.replace("os.execute", &format!("{death}os.execute")));
    app.write("tests/b.lua", "test('a', function(");
    app.write("tests/helpers.lua", "return {}");
    let report = app.run(&["test", "app.lua"]).fails(1, "").stdout.clone();
    let wanted = ["exits with status 0", report_of_death, "inside another", "b.lua:1: ", "1 passed, 4 failed"];
    assert!(wanted.iter().all(|text| report.contains(text)), "{report}");
    let leaving = tested("shell.on('start', function() shell.exit(0) end)", "test('a', function() end)");
    assert!(leaving.run(&["test", "app.lua"]).fails(1, "").stdout.contains("the app exited as it started"));
}

#[test]
fn a_test_that_hangs_is_stopped_even_inside_a_c_call() {
    let tests = "test('spins', function(t) t.run('spin') end)
        test('is stuck', function() ('a'):rep(99):find(('a*'):rep(99) .. 'b') end)";
    let app = tested("command { name = 'spin', run = function() while true do pcall(print) end end }", tests);
    let report = app.run(&["test", "app.lua", "--timeout", "2s"]).fails(1, "").stdout.clone();
    assert_eq!(report.matches("timed out after 2s").count(), 2, "{report}");
    assert!(report.lines().count() < 40, "{report}");
}

#[test]
#[cfg_attr(wine, ignore = "wine sends no Ctrl-Break, which asks the test to end")]
fn ctrl_c_ends_the_run_and_cleans_up() {
    let tests = "test('waits', function(t)
          local _ <close> = setmetatable({}, { __close = function() io.open('cleaned', 'w'):close() end })
          io.open('folder', 'w'):write(t.folder):close()
          shell.sleep(1000)
        end)
        test('never runs', function() end)";
    let app = tested("", tests);
    let mut terminal = Terminal::spawn(app.command().args(["test", "app.lua"]), 24, 80);
    eventually("the test runs", || !app.read("folder").is_empty());
    assert_eq!(terminal.send(CTRL_C).ends().exit_code(), 130);
    assert!(app.path("cleaned").exists() && !app.path(&app.read("folder")).exists());
    assert!(!terminal.text().contains("never runs"));
}

#[test]
fn files_can_be_named_and_finding_none_is_a_failure() {
    let app = App::new("");
    app.write("tool/init.lua", "");
    app.run(&["test", "tool"]).fails(1, "no tests found in tool/tests;");
    app.write("tool/tests/a.lua", "");
    app.run(&["test", "tool"]).fails(1, "no tests found in tool/tests;");
    app.write("tool/tests/b.lua", "test('b', function() end)");
    app.write("tool/tests/c.lua", "test('c', error)");
    for name in ["tool/tests/b.lua", "tests/b.lua", "b.lua"] {
        app.run(&["test", "tool", name]).prints("ok    tool/tests/b.lua: b\n\n1 passed, 0 failed\n");
    }
    app.run(&["test", "tool", "d.lua"]).fails(2, "there is no test file d.lua");
}
