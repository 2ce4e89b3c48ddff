//! Types, options, lists and usage errors.

use crate::support::app::App;
use crate::support::ran::Ran;
use crate::support::system::native;

/// An app whose command `go` has these keys and prints its `args` and `opts`.
fn binding(keys: &str) -> App {
    App::with(&format!(
        "command {{ name = 'go', {keys}, run = function(args, opts)
           print(shell.json.encode {{ table.unpack(args) }} .. shell.json.encode(shell.json.object(opts))) end }}"
    ))
}

#[test]
fn each_type_converts_or_refuses() {
    type Row = (&'static str, &'static [(&'static str, &'static str)], &'static [&'static str]);
    let table: [Row; 5] = [
        (
            "integer",
            &[
                ("42", "42"),
                ("-7", "-7"),
                ("+7", "7"),
                ("010", "10"),
                ("0x1f", "31"),
                ("-0X1F", "-31"),
                ("1_000", "1000"),
            ],
            &["9223372036854775808", "0x8000000000000000", "1.0", "1e3", "_1", "1__0", "0x", "''", "٣"],
        ),
        (
            "number",
            &[
                ("2", "2"),
                ("2.5", "2.5"),
                (".5", "0.5"),
                ("-.5", "-0.5"),
                ("1e3", "1000.0"),
                ("0x10", "16"),
                ("1_0.5", "10.5"),
            ],
            &["nan", "inf", "1e999", "1,5", "."],
        ),
        ("boolean", &[("YES", "true"), ("Off", "false"), ("1", "true"), ("false", "false")], &["2", "y"]),
        (
            "duration",
            &[("90", "90"), ("250ms", "0.25"), ("1h30m", "5400"), ("1.5s", "1.5"), ("2d", "172800")],
            &["-1", "1h30", "5x", "ms", "1e3"],
        ),
        (
            "size",
            &[("512", "512"), ("128M", "134217728"), ("2GiB", "2147483648"), ("1.5kb", "1536")],
            &["-1", "1.5", "8E", "1iB", "K"],
        ),
    ];
    for (kind, good, bad) in table {
        let app = binding(&format!("params = {{ param {{ name = 'it', type = '{kind}', list = true }} }}"));
        let (texts, values): (Vec<_>, Vec<_>) = good.iter().copied().unzip();
        app.line(&format!("go {}", texts.join(" "))).prints(&format!("[{}]{{}}\n", values.join(",")));
        bad.iter().for_each(|text| _ = app.line(&format!("go {text}")).fails(2, "error: <it>: '"));
    }
}

#[test]
fn a_handler_gets_the_same_however_it_takes_its_arguments() {
    let show = "return shell.json.encode { args[1], args[2], args.n, args.text, opts.v, opts.x, args[3] == nil }";
    for hook in ["", "shell.on('before', function() end)"] {
        for head in ["(args, opts)", "(...) local args, opts = ...", "(args, ...) local opts = ..."] {
            let app = App::with(&format!(
                "{hook} command {{ name = 'go', run = function{head} {show} end,
                   params = {{ param {{ name = 'n', type = 'integer' }}, 'text', 'more?' }},
                   options = {{ {{ short = 'v' }}, {{ short = 'x', type = 'number' }} }} }}"
            ));
            app.line("go 1 é -x 2.5").prints("[1,\"é\",1,\"é\",false,2.5,true]\n");
        }
    }
}

#[test]
fn a_path_expands_the_tilde() {
    let app = binding(
        "params = { param { name = 'to', type = 'path' }, param { name = 'or', type = 'path', default = 'a/~' } }",
    );
    app.line(&native("go ~/x")).prints(&format!("[{:?},\"a/~\"]{{}}\n", app.path("x")));
}

#[test]
fn options_stand_anywhere_in_every_form() {
    let app = binding(
        "params = { 'rest...' }, options = { option { short = 'v', repeatable = true }, option { short = 'V' },
           option { long = 'color', default = true }, option { short = 'n', long = 'Max-count', type = 'integer' },
           option { short = 't', type = 'string', repeatable = true } }",
    );
    app.line("go").prints("[]{\"V\":false,\"color\":true,\"v\":0}\n");
    app.line("go a -vVvn5 --no-color b -t x -t=y -t '-z' - -3 '-v' -- -v --")
        .prints("[\"a\",\"b\",\"-\",\"-3\",\"-v\",\"-v\",\"--\"]{\"V\":true,\"color\":false,\"max_count\":5,\"t\":[\"x\",\"y\",\"-z\"],\"v\":2}\n");
    app.line("go -n 1 --Max-count=-2").says("\"max_count\":-2");
    app.line("go -n").fails(2, "error: --Max-count needs a value\nUsage: go [options] [rest...]\n");
    app.line("go -t -v").fails(2, "-t needs a value");
    app.line("go -t -x -t --y '- z'").says("\"t\":[\"-x\",\"--y\"]");
    app.run(&["app.lua", "go", "- item"]).says("[\"- item\"]");
    app.line("go -hello").fails(2, "unknown option '-e'; a value that starts with a dash goes after --");
    app.line("go --color=no").fails(2, "--color takes no value");
    app.line("go --colour").fails(2, "unknown option '--colour'; did you mean '--color'?");
    app.line("go -vx").fails(2, "unknown option '-x'");
}

#[test]
fn lists_are_counted_and_rest_takes_dashes() {
    let app = binding("params = { 'a', param { name = 'n', type = 'integer', min = 1, list = { min = 2, max = 3 } } }");
    app.line("go x 1 2 3").prints("[\"x\",1,2,3]{}\n");
    app.line("go x").fails(2, "missing <n>");
    app.line("go x 1").fails(2, "<n> needs at least 2 values, not 1");
    app.line("go x 1 2 3 4").fails(2, "<n> takes at most 3 values, not 4");
    app.line("go x 1 0").fails(2, "'0' is below the minimum of 1");
    let app = binding("params = { 'a', param { name = 'r', rest = true } }, options = { option { short = 'v' } }");
    app.line("go -v x -v --help -- y").prints("[\"x\",\"-v\",\"--help\",\"--\",\"y\"]{\"v\":true}\n");
    binding("params = { param { name = 'r', rest = true } }").line("go -l -h").prints("[\"-l\",\"-h\"]{}\n");
}

#[test]
fn the_line_beats_the_environment_which_beats_the_default() {
    let app = binding(
        "options = { option { long = 'wait', type = 'duration', env = 'WAIT', default = '1m' },
           option { long = 'key', required = true, env = 'KEY' } }",
    );
    let with = |wait: &str, line: &str| {
        Ran::of(app.command().env("WAIT", wait).env("KEY", "k").args(["app.lua", "-c", line]), b"")
    };
    with("", "go").says("\"wait\":60");
    with("2s", "go; go --wait 3").prints("[]{\"key\":\"k\",\"wait\":2}\n[]{\"key\":\"k\",\"wait\":3}\n");
    with("soon", "go").fails(2, "(from $WAIT)");
    app.line("go").fails(2, "missing --key (or set $KEY)");
}

#[test]
fn choices_and_parse_refuse_with_a_reason() {
    let app = binding(
        "params = { param { name = 'to', choices = { 'Prod', 'dev' } }, param { name = 'n', max = 9, parse = function(text)
           if text == 'no' then return false, 'not that' end return assert(tonumber(text), 'no number') end } }",
    );
    app.line("go PROD 3").prints("[\"Prod\",3]{}\n");
    app.line("go prd 3").fails(2, "'prd' is not one of Prod, dev; did you mean 'Prod'?");
    app.line("go dev no").fails(2, "not that\nUsage:");
    app.line("go dev x").fails(2, "app.lua:5: no number");
    app.line("go dev 10").fails(2, "above the maximum of 9");
}

#[test]
fn options_are_inherited_and_may_come_first() {
    let app = App::new(
        "app { options = { option { long = 'stage', default = 'dev' } } }
         local function show(_, opts) return shell.json.encode(opts) end
         command { name = 'global', run = show }
         module('db', { options = { option { short = 'q' } } })
         command { name = 'user', options = { option { long = 'all' } }, commands = { { name = 'list', run = show } } }",
    );
    app.line("--stage x db -q user --all list").prints("{\"all\":true,\"q\":true,\"stage\":\"x\"}\n");
    app.line("global").prints("{\"stage\":\"dev\"}\n");
    app.line("global; --all -q db user list").says("{\"all\":true,\"q\":true,");
    app.line("--all global user").fails(2, "--all does not apply");
    app.line("-q global").fails(2, "-q does not apply");
    app.line("help --stage x").fails(2, "unknown option");
    app.line("--stage x").fails(2, "a command is missing");
}

#[test]
fn parse_may_refuse_with_a_status_of_its_own() {
    let app = App::with(
        "command { name = 'p', run = print, params = { param { name = 'n', parse = function(text)
           if text == 'raise' then error('broken') end
           return false, 'no', tonumber(text)
         end } } }",
    );
    app.line("p 7").fails(7, "<n>: '7' is refused: no").omits("Usage");
    app.line("p x").fails(2, "Usage");
    app.line("p raise").fails(2, "broken");
}
