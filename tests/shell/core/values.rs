//! `separator`, `exists`, and the types `time` and `pair`.

use super::constraints::going_with;
use crate::support::app::App;
use crate::support::ran::Ran;

#[test]
fn a_separator_splits_what_is_typed_and_the_default() {
    let app = going_with("{ long = 'n', type = 'integer', repeatable = true, separator = ',', default = '7,8' }", "");
    app.line("go --n 1,2 --n 3; go").prints("{\"n\":[1,2,3]}\n{\"n\":[7,8]}\n");
    app.line("go --n 1,x").fails(2, "--n: 'x' is not a whole number");
}

#[test]
fn a_lists_bounds_count_the_parts() {
    let app = App::with(
        "command { name = 'go', params = { { name = 'xy', separator = ',', list = { min = 2, max = 2 } } },
           run = function(args) return args[2] end }",
    );
    app.line("go a,b").prints("b\n");
    app.line("go a,b c").fails(2, "takes at most 2 values, not 3");
}

#[test]
fn pairs_make_one_table() {
    let options =
        "{ long = 'one', type = 'pair' }, { long = 'set', type = 'pair', repeatable = true, default = { k = 1 } }";
    let app = going_with(options, "");
    app.line("go --set a=1 --set b= --set a=2=3").prints("{\"set\":{\"a\":\"2=3\",\"b\":\"\"}}\n");
    app.line("go --one a=b").prints("{\"one\":{\"a\":\"b\"},\"set\":{\"k\":\"1\"}}\n");
    for wrong in ["a", "=b"] {
        app.line(&format!("go --one {wrong}")).fails(2, "is not a pair such as key=value");
    }
}

#[test]
fn a_time_is_local_unless_it_says_otherwise() {
    let app = going_with("{ long = 'at', type = 'time' }", "");
    let line = "go --at '1970-01-02 02:00'; go --at 1970-01-01T00:01:00.9Z";
    Ran::of(app.command().env("TZ", "EET-2").args(["app.lua", "-c", line]), b"")
        .prints("{\"at\":86400}\n{\"at\":60}\n");
    app.line("go --at 03/04/2026").fails(2, "'03/04/2026' is ambiguous");
}

#[test]
fn a_path_is_checked_when_it_is_used() {
    let options = "{ long = 'from', type = 'path', exists = 'file', default = 'in' }, { long = 'to', type = 'path', exists = 'directory' }";
    let app = going_with(options, "");
    app.line("go").fails(2, "--from: 'in' does not exist");
    app.write("in", "");
    app.line("go --to .").prints("{\"from\":\"in\",\"to\":\".\"}\n");
    app.line("go --from ~").fails(2, "is a directory, not a file");
    app.line("go --to in").fails(2, "--to: 'in' is not a directory");
}

#[test]
fn a_key_that_could_have_no_effect_stops_the_load() {
    going_with("{ long = 'a', separator = ',' }", "").line("go").fails(3, "'separator' needs");
    going_with("{ long = 'a', repeatable = true, separator = '' }", "").line("go").fails(3, "must not be empty");
    going_with("{ long = 'a', exists = 'file' }", "").line("go").fails(3, "'exists' needs type = \"path\"");
}

#[test]
fn no_pairs_make_an_empty_object() {
    App::with(
        "command { name = 'set', params = { param { name = 'pairs', type = 'pair', list = true } },
           options = { option { long = 'env', type = 'pair', repeatable = true, default = {} } },
           run = function(args, opts) return { args.pairs, opts.env } end }",
    )
    .line("set --json")
    .prints("[{},{}]\n");
}
