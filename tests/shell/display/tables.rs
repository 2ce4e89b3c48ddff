//! Columns, their formats, and fitting a table to the terminal.

use crate::support::app::App;
use crate::support::terminal::Terminal;

const DISKS: &str = r#"
command { name = "disks", run = function() return { { name = "a", used = 2048, id = 1, n = 7 }, { name = "b", id = 2, n = 10 } } end,
  columns = { { name = "used", format = "size", label = "Disk" }, { name = "id", hidden = true }, { name = "n", align = "left" },
    { name = "name", format = function(name, disk) return name:upper() .. disk.id end } } }
command { name = "via", params = { "line" }, run = function(args) return shell.run(args.line) end }
command { name = "own", columns = { "n" }, run = function() return shell.run "disks" end }
"#;

#[test]
fn formats_change_only_what_people_see_and_travel_with_the_records() {
    let app = App::with(DISKS);
    for line in ["disks", "disks | head", "via disks", "via disks | sort id", "via 'disks | tail' | grep ."] {
        app.line(line).prints("   Disk  n   name\n2.0 KiB  7   A1\n         10  B2\n");
    }
    app.line("disks | head 1 --json").prints("[{\"id\":1,\"n\":7,\"name\":\"a\",\"used\":2048}]\n");
    app.line("own | head 1").prints("n  id  name  used\n7   1  a     2048\n");
}

#[test]
fn each_format_shows_its_numbers() {
    for (format, values, shown) in [
        ("size", "0, 1023, 1024 * 1024 - 1, -1536, 'odd'", "0 B,1023 B,1.0 MiB,-1.5 KiB,odd"),
        ("duration", "0, 0.25, 1.5, 59.99, 5400, 90061", "0s,250ms,1.5s,1m,1h30m,1d1h"),
        ("time", "0, 1772323200.5, 1e18", "1970-01-01 00:00:00,2026-03-01 00:00:00,1e+18"),
        ("age", "os.time() - 3 * 3600 - 60, os.time() + 330, os.time() - 4e7", "3h ago,in 5m,1y ago"),
    ] {
        let app = App::going(&format!(
            "shell.columns.set {{ {{ name = 'v', format = '{format}', align = 'left' }} }}
             for _, v in ipairs {{ {values} }} do shell.emit {{ v = v }} end"
        ));
        let ran = crate::support::ran::Ran::of(app.command().env("TZ", "UTC").args(["app.lua", "go"]), b"");
        ran.prints(&format!("v\n{}\n", shown.replace(',', "\n")));
    }
}

#[test]
fn a_command_can_choose_its_columns_as_it_runs() {
    let app = App::going("return shell.table({ { a = 1, z = 2 } }, { 'z', { name = 'a', label = 'A' } })");
    app.line("go; go | head").prints(&"z  A\n2  1\n".repeat(2));
    App::going("shell.table({}, { { name = 'a', format = 'sise' } })").line("go").fails(1, "did you mean 'size'");
    App::with("command { name = 'x', run = print, columns = { { name = 'a', lable = 'b' } } }")
        .line("")
        .fails(3, "'label'");
}

#[test]
fn a_format_function_that_fails_fails_the_command() {
    App::going("return shell.table({ { a = 1 } }, { { name = 'a', format = function() error 'bad' end } })")
        .line("go")
        .fails(1, "app.lua:5: bad");
}

#[test]
fn nested_values_are_indented_under_their_keys() {
    App::going("return { name = 'x', tags = { 'a', 'b' }, owner = { id = 1, home = { city = 'Oslo' } }, ports = { { n = 80 }, { n = 443 } } }")
        .line("go")
        .prints("name   x\nowner\n  home\n    city  Oslo\n  id    1\nports\n    n\n   80\n  443\ntags   a, b\n");
}

#[test]
fn a_nested_table_keeps_its_columns() {
    let app = App::with(&format!(
        "{DISKS} command {{ name = 'host', run = function() return {{ disks = shell.run 'disks' }} end }}
         command {{ name = 'hosts', run = function()
           return {{ {{ disks = shell.table({{ {{ z = 2048, a = 1 }} }}, {{ {{ name = 'z', format = 'size' }} }}) }} }} end }}"
    ));
    app.line("host; host | expand")
        .prints(&"disks\n     Disk  n   name\n  2.0 KiB  7   A1\n           10  B2\n".repeat(2));
    app.line("hosts").prints("disks\n{z: 2.0 KiB, a: 1}\n");
    app.line("hosts --json").prints("[{\"disks\":[{\"a\":1,\"z\":2048}]}]\n");
}

#[test]
fn expand_cuts_no_nested_table() {
    let app = App::going(
        "return { { wide = { { a = ('x'):rep(30), b = ('y'):rep(30) }, { a = 'z' } }, slim = { { n = 1 } } } }",
    );
    let mut terminal = Terminal::spawn(app.command().arg("app.lua"), 24, 50);
    terminal.reads("T$ ").enter("go | expand", r"^slim\n  n\n  1\nwide\n  a  x{30}\n  b  y{30}\n\n  a  z$");
}

#[test]
fn a_long_list_lines_up_whole() {
    let app =
        App::going("local rows = {} for n = 1, 12000 do rows[n] = { n = n } end rows[12000].late = 'x' return rows");
    let ran = app.line("go");
    assert!(ran.says("12000  x\n").stdout.starts_with("    n  late\n    1\n"));
    App::going("local lines = {} for n = 1, 2000 do lines[n] = '\\27' end return lines")
        .line("go")
        .prints(&"^[\n".repeat(2000));
}

#[test]
fn a_narrow_terminal_shortens_text_and_then_leaves_columns_out() {
    let app = App::going(
        "local row = { a = 'checkout-payments-api', b = ('x'):rep(30), c = 1234567, d = ('漢'):rep(20), e = 'last' }
         if args[1] then shell.emit(row) else return { row } end",
    );
    for line in ["go", "go emit"] {
        let mut terminal = Terminal::spawn(app.command().arg("app.lua"), 24, 50);
        terminal.reads("T$ ").enter(line, r"^checkout-payments-api  x{17}…  1234567\nnot shown: d, e; add \| expand$");
    }
    app.line("go").says(&"漢".repeat(20));
}
