//! `conflicts`, `requires` and `one_of`.

use crate::support::app::App;
use crate::support::ran::Ran;

/// A command `go` that prints the options that have a value.
pub fn going_with(options: &str, more: &str) -> App {
    App::new(&format!(
        "app {{ name = 'T', options = {{ option {{ short = 'q', long = 'quiet' }} }} }}
         command {{ name = 'go', options = {{ {options} }}, {more} run = function(_, opts)
           for key, value in pairs(opts) do opts[key] = value or nil end
           print(shell.json.encode(opts))
         end }}"
    ))
}

fn with_env(app: &App, variables: &[(&str, &str)], line: &str) -> Ran {
    Ran::of(app.command().envs(variables.iter().copied()).args(["app.lua", "-c", line]), b"")
}

#[test]
fn a_conflict_holds_both_ways_and_with_inherited_options() {
    let app = going_with("{ long = 'fast', conflicts = { 'safe', '-q' } }, { long = 'safe' }", "");
    app.line("go --safe --fast").fails(2, "--fast cannot be used with --safe");
    app.line("-q go --fast").fails(2, "--quiet cannot be used with --fast");
    app.line("go --safe -q").prints("{\"quiet\":true,\"safe\":true}\n");
}

#[test]
fn a_default_or_a_flag_that_is_off_is_not_given() {
    let options = "{ long = 'to', default = 'x' }, { long = 'cache', default = true },
        { long = 'all', conflicts = { 'to', 'cache' } }, { long = 'force', requires = 'to' }";
    let app = going_with(options, "");
    app.line("go --all --no-cache").prints("{\"all\":true,\"to\":\"x\"}\n");
    app.line("go --all --to x").fails(2, "--to cannot be used with --all");
    app.line("go --force").fails(2, "--force needs --to");
}

#[test]
fn the_environment_counts_but_gives_way_to_what_is_typed() {
    let options = "{ long = 'port', type = 'integer', env = 'PORT' }, { long = 'tls', requires = 'port' },
        { long = 'socket', env = 'SOCKET', conflicts = 'port' }";
    let app = going_with(options, "");
    with_env(&app, &[("PORT", "1")], "go --tls").prints("{\"port\":1,\"tls\":true}\n");
    with_env(&app, &[("PORT", "wrong")], "go --socket s").prints("{\"socket\":\"s\"}\n");
    with_env(&app, &[("PORT", "1")], "go --socket s --tls").fails(2, "--tls needs --port");
    with_env(&app, &[("PORT", "1"), ("SOCKET", "s")], "go")
        .fails(2, "--port (from $PORT) cannot be used with --socket (from $SOCKET)");
}

#[test]
fn the_settings_file_gives_way_to_the_session() {
    let app = App::new(
        "app { config = 'tool.toml', options = { { long = 'fast', conflicts = 'safe' }, { long = 'safe' } } }
         command { name = 'go', run = function(_, opts) print(opts.fast, opts.safe) end }",
    );
    app.write("tool.toml", "fast = true\n");
    app.line("go; go --safe").prints("true\tfalse\nfalse\ttrue\n");
    app.run(&["app.lua", "--safe", "-c", "go; go --fast"]).prints("false\ttrue\ntrue\tfalse\n");
    app.write("tool.toml", "fast = true\nsafe = true\n");
    app.line("go").fails(2, "tool.toml:1) cannot be used with --safe");
}

#[test]
fn check_warns_of_an_example_with_a_conflict() {
    let app = going_with("{ long = 'loud', conflicts = 'quiet' }", "examples = { 'go --loud -q' },");
    app.run(&["check", "app.lua"]).fails(0, "has --loud with --quiet, which conflict");
}

#[test]
fn one_of_takes_exactly_one() {
    let app =
        going_with("{ long = 'file', type = 'path' }, { long = 'url', env = 'URL' }", "one_of = { 'file', 'url' },");
    app.line("go").fails(2, "missing one of --file, --url");
    app.line("go --url b --file a").fails(2, "--file cannot be used with --url");
    with_env(&app, &[("URL", "u")], "go; go --file a").prints("{\"url\":\"u\"}\n{\"file\":\"a\"}\n");
    app.line("help go").says("Needs exactly one of: --file, --url");
}

#[test]
fn a_name_that_means_nothing_stops_the_load() {
    for (options, more, why) in [
        (
            "{ long = 'a', conflicts = 'queit' }",
            "",
            "'conflicts' has 'queit', which is no option here; did you mean 'quiet'?",
        ),
        ("{ long = 'a', requires = 'a' }", "", "is the option itself"),
        ("{ long = 'a', requires = 'b' }, { long = 'b', conflicts = 'a' }", "", "which conflicts with it"),
        ("{ long = 'file' }", "one_of = { 'quiet', 'flie' },", "did you mean 'file'?"),
        ("", "one_of = { 'quiet', 'q' },", "is there twice"),
    ] {
        going_with(options, more).line("go").fails(3, why).fails(3, "app.lua:2: command 'go': ");
    }
    App::new("app { options = { { long = 'a', requires = 'b' } } }")
        .line("help")
        .fails(3, "app.lua:1: app: option --a");
    App::new("module('m', { options = { { long = 'a', requires = 'b' } } })")
        .line("help")
        .fails(3, "module 'm': option --a");
}

#[test]
fn names_are_checked_while_the_shell_runs_too() {
    App::going("command { name = 'late', options = { { long = 'a', requires = 'b' } }, run = print }")
        .line("go")
        .fails(1, "'requires' has 'b'");
    App::going("module('late', { options = { { long = 'a', requires = 'b' } } })")
        .line("go")
        .fails(1, "'requires' has 'b'");
}
