//! `app{ config = }`: options' values from a TOML file.

use crate::support::app::App;
use crate::support::ran::Ran;

const COMMANDS: &str = r#"
local function shows(key) return function(_, opts) return shell.json.encode(opts[key]) end end
local limit = option { long = "limit", type = "integer", default = 1, max = 100, env = "LIMIT" }
command { name = "go", params = { "key" }, run = function(args, opts) return shell.json.encode(opts[args.key]) end,
  options = { limit, option { long = "dry-run" }, option { short = "v", repeatable = true },
    option { long = "colour", default = true }, option { long = "release", type = "string" },
    option { long = "tag", type = "string", repeatable = true, default = { "x" } },
    option { long = "even", parse = function(text) return tonumber(text) % 2 == 0 and tonumber(text) or nil end },
    option { long = "set", type = "pair", repeatable = true }, option { long = "since", type = "time" },
    option { long = "pin", type = "integer", secret = true } } }
module("db")
command { name = "list-all", options = { limit }, run = shows("limit") }
command { name = "user", commands = { { name = "add", run = shows("profile") } } }
command { name = "drop", run = shows("profile") }
"#;

fn app_with(config: &str) -> App {
    let options = r#"{ option { long = "profile", default = "dev", env = "PROFILE" } }"#;
    App::new(&format!("app {{ name = 'T', config = {config}, options = {options} }} {COMMANDS}"))
}

fn app(toml: impl AsRef<[u8]>) -> App {
    let app = app_with("'tool.toml'");
    app.write("tool.toml", toml);
    app
}

#[test]
fn the_order_is_typed_session_env_file_default() {
    let profile = |app: &App, variable: &str, words: &[&str]| {
        Ran::of(app.command().env("PROFILE", variable).arg("app.lua").args(words), b"")
    };
    profile(&app_with("'tool.toml'"), "", &["drop"]).prints("\"dev\"\n");
    let app = app("profile = 'file'");
    profile(&app, "", &["drop"]).prints("\"file\"\n");
    profile(&app, "env", &["drop"]).prints("\"env\"\n");
    profile(&app, "env", &["--profile=session", "-c", "drop; drop --profile typed"]).prints("\"session\"\n\"typed\"\n");
}

#[test]
fn sections_are_modules_commands_and_subcommands_and_the_innermost_counts() {
    let app = app(
        "profile = 'top'\n[go]\nlimit = 2\n[db]\nprofile = 'db'\nlist_all.limit = 3\n[db.user.add]\nprofile = 'add'",
    );
    app.line("go profile; go limit; list-all; drop; user add").prints("\"top\"\n2\n3\n\"db\"\n\"add\"\n");
}

#[test]
fn values_are_as_toml_gives_them() {
    let app =
        app("[go]\ndry_run = true\nv = 2\ncolour = false\nrelease = 1.10\ntag = ['a', 7]\nlimit = 0o17\neven = 4");
    app.line("go dry_run; go v; go colour; go release; go tag; go limit; go even")
        .prints("true\n2\nfalse\n\"1.10\"\n[\"a\",\"7\"]\n15\n4\n");
    app.line("go -v v; go --tag c tag").prints("1\n[\"c\"]\n");
}

#[test]
fn a_table_gives_pairs_and_a_date_a_time() {
    app("[go]\nsince = 2026-03-01T01:00:00+01:00\n[go.set]\na = 'x=y'\nb = 2")
        .line("go set; go since")
        .prints("{\"a\":\"x=y\",\"b\":\"2\"}\n1772323200\n");
}

#[test]
fn a_wrong_value_fails_the_command_that_takes_it_and_names_its_line() {
    for (line, why) in [
        ("limit = 101", "above the maximum of 100"),
        ("limit = [1, 2]", "expected one value, not a list"),
        ("dry-run = 'maybe'", "is not true or false"),
        ("v = -1", "is not a count"),
        ("even = 3", "is not valid"),
    ] {
        let app = app(format!("[go]\n\n{line}"));
        app.line("drop; go limit").after("\"dev\"\n").fails(2, why).fails(2, "(from tool.toml:3)");
    }
    app("go.limit = 101").line("go limit --limit 5").prints("5\n");
}

#[test]
fn an_unknown_key_warns_with_its_line_and_what_was_meant() {
    app("limit = 2\n[go]\nlimt = 9\n[drop]\n")
        .line("go limit")
        .after("1\n")
        .fails(0, "tool.toml:1: unknown key 'limit'; it belongs under [go]")
        .fails(0, "tool.toml:3: unknown key 'limt'; did you mean 'limit'?")
        .fails(0, "tool.toml:4: unknown key 'drop'; did you mean [db.drop]?");
}

#[test]
fn a_broken_file_stops_the_load() {
    app("[go]\nlimit = \n").line("drop").fails(3, "tool.toml:2: ");
    app("[go]\ndry-run = true\ndry_run = false").line("drop").fails(3, "tool.toml:3: --dry-run is set twice");
    app("profile\u{a0}= 'a'").line("drop").fails(3, "no-break space");
    app("profile = “a”").line("drop").fails(3, "curly quotes");
    app("profile = test").line("drop").fails(3, "a text needs quotes");
    app(format!("profile = {}", "[".repeat(81))).line("drop").fails(3, "the limit is 80 levels");
    app_with("'.'").line("drop").fails(3, "cannot read");
    app_with("7").line("drop").fails(3, "true or a file's name");
}

#[test]
fn no_message_shows_a_secret() {
    for (toml, status) in [("go.pin = 'hunter2'", 2), ("go.pin = hunter2", 3), ("go.pn = 'hunter2'", 0)] {
        let app = app(toml);
        app.line("go limit").fails(status, "tool.toml:1").omits("hunter2");
        app.run(&["check", "app.lua"]).omits("hunter2");
    }
}

#[test]
fn it_is_read_as_people_save_it() {
    let toml = "\u{feff}# café\r\nprofile = 'é'\r\n";
    app(toml).line("drop").prints("\"é\"\n");
    app(toml.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).line("drop").prints("\"é\"\n");
    app(b"profile = '\xe9'").line("drop").after("\"é\"\n").fails(0, "Windows-1252");
}

#[test]
fn check_reports_all_of_it() {
    let app = app("[go]\nlimt = 1\nlimit = 101");
    app.run(&["check", "app.lua"]).fails(3, "tool.toml:2: unknown key").fails(3, "tool.toml:3: --limit: '101'");
}

#[test]
fn the_users_own_file_is_left_out_of_tests_and_of_the_sandbox() {
    let app = app_with("true");
    app.write("tool/init.lua", app.read("app.lua"));
    app.write("tool/tests/a_test.lua", r#"test("default", function(t) t.contains(t.run("drop").output, "dev") end)"#);
    app.write(".config/T/config.toml", "profile = 'mine'");
    app.write("other/T/config.toml", "profile = 'other'");
    app.run(&["tool", "drop"]).prints("\"mine\"\n");
    Ran::of(app.command().env("XDG_CONFIG_HOME", app.path("other")).args(["tool", "drop"]), b"").prints("\"other\"\n");
    app.run(&["--sandbox", "tool", "drop"]).after("\"dev\"\n").fails(0, "blocked by the sandbox");
    app.run(&["test", "tool"]).says("1 passed");
}

#[test]
fn a_separator_splits_only_a_lone_string() {
    let app = App::new(
        "app { config = 'tool.toml' }
         local function many(long, type, default) return option { long = long, type = type, repeatable = true, separator = ',', default = default } end
         command { name = 'go', run = function(_, opts) return opts end,
           options = { many('a', 'string'), many('b', 'string'), many('c', 'pair'), many('d', 'string', { 'x,y' }), many('e', 'pair') } }",
    );
    app.write("tool.toml", "[go]\na = 'x,y'\nb = ['x,y']\nc = { k = 'x,y' }\ne = []");
    app.line("go --json")
        .prints("{\"a\":[\"x\",\"y\"],\"b\":[\"x,y\"],\"c\":{\"k\":\"x,y\"},\"d\":[\"x,y\"],\"e\":{}}\n");
}

#[test]
fn help_and_the_man_page_name_the_file() {
    let app = app_with("true");
    app.run(&["app.lua", "--help"]).says(&format!("Settings file: {}\n", app.path(".config/T/config.toml").display()));
    app.run(&["docs", "app.lua", "--man"]).says(".SH \"FILES\"\n.TP\n\\fB$XDG_CONFIG_HOME/T/config.toml");
    app_with("'tool.toml'").run(&["docs", "app.lua", "--man"]).says("\\fBtool.toml");
    app_with("false").run(&["app.lua", "--help"]).omits("Settings");
}
