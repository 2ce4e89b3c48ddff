//! Past a limit comes a refusal that names it, and the shell goes on.

use crate::support::app::App;
use crate::support::system::by_system;

#[track_caller]
fn refuses(app: &App, line: &str, limit: &str) {
    let ran = app.feed(&["app.lua", "--keep-going"], format!("{line}\necho alive\n"));
    assert!(
        ran.status.is_some_and(|status| (1..=2).contains(&status))
            && ran.stderr.contains(limit)
            && ran.stderr.len() < 2000,
        "{ran:?}"
    );
    assert!(ran.stdout.ends_with("[alive]\n"));
}

#[test]
fn a_line() {
    let app = App::with("");
    app.feed(&["app.lua"], format!("echo {} | count", "x ".repeat(500_000))).prints("1\n");
    refuses(&app, &format!("echo {}", "x".repeat(1 << 20)), "1 MiB");
    refuses(&app, &format!("echo '{}'", "fail\n".repeat(300_000)), "1 MiB");
    refuses(&app, &format!("echo {}", "{".repeat(201)), "200 levels");
    refuses(&app, &format!("echo {}", "| count".repeat(1000)), "256 commands");
}

#[test]
fn a_script_and_a_command_file() {
    let app = App::with("");
    app.write("big.lua", " ".repeat((16 << 20) + 1));
    app.run(&["big.lua"]).fails(3, "16 MiB");
    refuses(&app, by_system("source /dev/zero", "source big.lua"), "16 MiB");
}

#[test]
fn nesting() {
    let app = App::going("shell.fail(select(2, shell.run 'go'))");
    app.write("again", "source again");
    for line in ["go", "source again", "alias a b; alias b a; a"] {
        refuses(&app, line, "64 levels");
    }
    refuses(&App::going("local function f() return f() + 1 end f()"), "go", "stack overflow");
    refuses(&App::going("local function f() coroutine.wrap(f)() end f()"), "go", "stack overflow");
    refuses(&App::going("return shell.style(('@{bold '):rep(201) .. ('}'):rep(201))"), "go", "200");
}

#[test]
fn nesting_that_branches() {
    let app = App::going("shell.run 'go' shell.fail(select(2, shell.run 'go'))");
    app.write("twice", "source twice; source twice");
    for line in ["go", "source twice", "alias a 'b; b'; alias b 'a; a'; a"] {
        let ran = app.feed(&["app.lua"], format!("{line}; alias e echo; e alive"));
        ran.fails(0, "64 levels").after("[alive]\n");
    }
}

#[test]
fn a_value() {
    refuses(&App::going("local t = {} t[1], t[2] = t, t return t"), "go", "200 levels");
    refuses(
        &App::going("local t = { ('x'):rep(1 << 20) } for _ = 1, 60 do t = { t, t } end return t"),
        "go --json",
        "256 MiB",
    );
}

#[test]
fn what_a_filter_holds() {
    let app = App::going(
        "local x = ('x'):rep(1 << 20) for i = 1, 1e9 do if args[1] then io.write(x) else shell.emit { n = x .. i } end end",
    );
    for filter in ["| sort n", "| tail 1000", "endless | count"] {
        refuses(&app, &format!("go {filter}"), "256 MiB");
    }
}

#[test]
fn json_that_nests_too_deep_is_refused() {
    let app = App::going("shell.json.decode(('['):rep(args[1]) .. (']'):rep(args[1]))");
    app.line("go 127").prints("");
    app.line("go 128").fails(1, "the limit of 127 levels at line 1");
}

#[test]
fn from_json_does_not_wait_for_the_end_of_a_value_that_is_too_deep() {
    refuses(&App::going("print(('['):rep(200)) while true do print '' end"), "go | from json", "127 levels");
    let deepest = App::going("print(('['):rep(127) .. (']'):rep(127))");
    deepest.line("go | from json | count").prints("1\n");
}

#[test]
fn toml() {
    let decoding = |text: &str| App::going(&format!("shell.toml.decode({text})"));
    decoding("'a = ' .. ('['):rep(80) .. (']'):rep(80)").line("go").prints("");
    refuses(&decoding("'a = ' .. ('['):rep(81) .. (']'):rep(81)"), "go", "80 levels");
    // Neither its braces nor its keys are too deep alone.
    let mixed = r"'\na = ' .. ('{' .. ('a.'):rep(78) .. 'a = '):rep(79) .. '1' .. ('}'):rep(79)";
    refuses(&decoding(mixed), "go", "line 2: it nests deeper than the limit of 80 levels");
    refuses(&decoding("(' '):rep((16 << 20) + 1)"), "go", "16 MiB");
}

#[test]
fn a_pattern_of_files() {
    let finding = |pattern: &str| App::going(&format!("return shell.fs.glob({pattern})"));
    finding("('{app.lua,x*'):rep(64) .. ('}'):rep(64)").line("go").prints("app.lua\n");
    refuses(&finding("('{app.lua,x*'):rep(100) .. ('}'):rep(100)"), "go", "64 pairs of braces");
    refuses(&finding("('?*'):rep(100000)"), "go", "16 KiB");
}
