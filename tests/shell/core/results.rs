//! What a handler returns or raises, as text, JSON and a status.

use crate::support::app::App;

fn returning(value: &str) -> App {
    App::going(&format!("return {value}"))
}

#[test]
fn values_are_shown_by_their_shape() {
    for (value, text, json) in [
        ("nil", "", ""),
        ("false", "false\n", "false\n"),
        ("0.1 + 0.2", "0.3\n", "0.30000000000000004\n"),
        ("{ 2^53, 3.0, 1e-7 }", "9.007199254741e+15\n3.0\n1e-07\n", "[9007199254740992.0,3.0,1e-7]\n"),
        ("'a\\nb\\n'", "a\nb\n", "\"a\\nb\\n\"\n"),
        ("{}", "", "[]\n"),
        ("{ 'a\\tb\\27' }", "a\tb^[\n", "[\"a\\tb\\u001b\"]\n"),
        ("shell.json.object {}", "", "{}\n"),
        ("{ 'a', { 1, 2 }, shell.json.null }", "a\n1, 2\nnull\n", "[\"a\",[1,2],null]\n"),
        ("{ b = { c = { 1 } }, long = 1 }", "b\n  c  1\nlong  1\n", "{\"b\":{\"c\":[1]},\"long\":1}\n"),
        ("{ [1] = 'a', [3] = 'c' }", "1  a\n3  c\n", "{\"1\":\"a\",\"3\":\"c\"}\n"),
        ("shell.style '@{red x}'", "x\n", "\"x\"\n"),
    ] {
        returning(value).line("go; go --json").prints(&format!("{text}{json}"));
    }
}

#[test]
fn records_make_a_table_in_the_order_of_columns() {
    App::with(
        "command { name = 'go', columns = { 'name', 'age' }, run = function()
           return { { name = '日本', age = 31 }, { name = 'a\\27b', age = 4, note = 'new' } } end }",
    )
    .line("go")
    .prints("name  age  note\n日本   31\na^[b    4  new\n");
}

#[test]
fn json_keeps_printed_text_off_standard_output() {
    let app = App::going("print('working') io.write('hard\\n') return { 1 }");
    app.run(&["--json", "app.lua", "go"]).fails(0, "working\nhard\n").after("[1]\n");
    returning("{ 0/0 }").line("go --json && echo on").fails(1, "JSON cannot hold").after("");
    returning("print").line("go --json").fails(1, "JSON cannot hold a function");
}

#[test]
fn failures_carry_their_status() {
    for (body, status, error) in [
        ("return nil, 'why'", 1, "error: why\n"),
        ("return false, 'why', 9", 9, "error: why\n"),
        ("return nil, 'why', 256", 1, "error: why\n"),
        ("shell.fail('why', 4)", 4, "error: why\n"),
        ("local _, why = pcall(shell.fail, 'a', 4) error('got ' .. why)", 1, "error: app.lua:5: got a\n"),
        ("error('why', 0)", 1, "error: app.lua:5: why\n"),
        ("error { message = 'why' }", 1, "error: app.lua:5: why\n"),
        ("error()", 1, "error: app.lua:5: an error with no message\n"),
        ("shell.sleep {}", 1, "error: app.lua:5: bad argument #1 to 'shell.sleep' (number expected, got table)\n"),
        ("io.write(nil)", 1, "error: app.lua:5: bad argument #1 to 'write' (string expected, got nil)\n"),
        ("coroutine.yield()", 1, "error: app.lua:5: attempt to yield from outside a coroutine\n"),
    ] {
        assert_eq!(App::going(body).line("go").fails(status, "").stderr, error, "{body}");
    }
}

#[test]
fn last_shows_only_the_users_frames() {
    let app =
        App::with("local function inner() local t t.x = 1 end\ncommand { name = 'go', run = function() inner() end }");
    app.line("last").prints("Nothing has failed.\n");
    app.line("go; last").after(
        "status 1: app.lua:4: attempt to index a nil value (local 't')\n  app.lua:4: in function 'inner'\n  app.lua:5: in the function at line 5\n",
    );
}

#[test]
fn bytes_that_are_not_text_pass_unchanged() {
    let app = App::going("io.write('\\255\\0') return '\\254'");
    app.line("go > out").prints("");
    assert_eq!(std::fs::read(app.path("out")).unwrap(), b"\xff\0\xfe\n");
}

#[test]
fn json_decodes_and_encodes_back() {
    let text = r#"{"a":[1,2.5,null,[],{}],"b":"é"}"#;
    App::going("return shell.json.encode(shell.json.decode(args[1]))")
        .run(&["app.lua", "go", text])
        .prints(&format!("{text}\n"));
    App::going("shell.json.decode '{\\n x'")
        .line("go")
        .fails(1, "app.lua:5: invalid JSON: key must be a string at line 2");
}
