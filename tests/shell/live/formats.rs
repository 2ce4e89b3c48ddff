//! JSON, TOML and time, all of which work in the sandbox.

use crate::support::app::App;
use crate::support::ran::Ran;

fn run(body: &str) -> Ran {
    let app = App::going(body);
    Ran::of(app.command().args(["--sandbox", "app.lua", "go"]).env("TZ", "CET-1CEST,M3.5.0,M10.5.0/3"), b"")
}

#[test]
fn json_can_be_indented() {
    run("print(shell.json.encode({ b = { 1 }, a = {} }, { pretty = true }))")
        .prints("{\n  \"a\": [],\n  \"b\": [\n    1\n  ]\n}\n");
    run("print(shell.json.encode(('a'):gsub('a', 'b')))").prints("\"b\"\n");
    run("print(shell.json.encode({ 1 }, { indent = true }))").prints("[1]\n");
}

#[test]
fn toml_comes_back_as_it_was() {
    let text = "empty = []\nn = 2\nx = 2.0\n\n[[hosts]]\nname = \"é\"\n\n[none]\n";
    run(&format!("io.write(shell.toml.encode(shell.toml.decode([==[{text}]==])))")).prints(text);
    run("print(shell.toml.decode('on = 2026-03-01T10:00:00Z').on)").prints("2026-03-01T10:00:00Z\n");
}

#[test]
fn line_ends_do_not_change_a_value_in_toml() {
    run(r#"io.write(shell.toml.decode('a = """\r\nb\r\nc\\r\\n"""\r\n').a)"#).prints("b\nc\r\n");
    run(r"shell.toml.decode('\r\n\r\n\r\nb = \r\n')").fails(1, "invalid TOML at line 4");
}

#[test]
fn a_mistake_in_toml_has_its_place() {
    run(r"shell.toml.decode('a = 1\nb = \n')").fails(1, "invalid TOML at line 2");
    run(r"shell.toml.decode('a = 1\n# \233')").fails(1, "line 2: it is not UTF-8");
    run("shell.toml.decode('a = ' .. ('['):rep(100000))").fails(1, "invalid TOML");
    run("shell.toml.encode { a = { b = { 1, shell.json.null } } }").fails(1, "cannot hold null, at a.b[2]");
    run("shell.toml.encode { 1 }").fails(1, "names as its keys");
}

#[test]
fn both_decoders_take_a_mark_and_utf16() {
    let body = r#"for format, text in pairs { json = '{"a": "é"}', toml = 'a = "é"\r\n' } do
          local function wide(order)
            return (text:gsub(utf8.charpattern, function(c) return string.pack(order .. "I2", utf8.codepoint(c)) end))
          end
          for _, saved in ipairs { "\239\187\191" .. text, "\255\254" .. wide("<"), "\254\255" .. wide(">"), wide("<") } do
            io.write(shell[format].decode(saved).a)
          end
        end"#;
    run(body).prints(&"é".repeat(8));
}

#[test]
fn time_is_local_unless_utc_is_asked_for() {
    let body = "local time = shell.time.parse('2026-07-01 14:30')
        print(time, shell.time.format(time), shell.time.format(time + 0.75, nil, { utc = true }))
        print(shell.time.format(time + 0.25, '%H:%M:%S%.3f %Z'), shell.time.format(-0.5, '%F %T', { utc = true }))
        print(math.type(shell.time.now()), math.abs(shell.time.now() - os.time()) < 60)";
    run(body).prints(
        "1782909000\t2026-07-01T14:30:00+02:00\t2026-07-01T12:30:00Z\n\
         14:30:00.250 CEST\t1969-12-31 23:59:59\nfloat\ttrue\n",
    );
    run("return shell.time.parse('03/04/2026')").fails(2, "ambiguous");
    run("shell.time.format(math.huge)").fails(1, "outside the years");
    run("shell.time.format(0, '%')").fails(1, "shell.time.format");
}
