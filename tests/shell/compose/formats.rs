//! `from json` and `csv`.

use crate::support::app::App;
use crate::support::ran::Ran;

fn read(input: impl AsRef<[u8]>) -> Ran {
    App::with("").feed(&["-c", "from json | json"], input)
}

#[test]
fn an_array_gives_its_items_only_if_it_is_the_whole_document() {
    read("[\n {\"n\": 1},\n {\"n\": \"]\\\"\"}\n]\n").prints("[{\"n\":1},{\"n\":\"]\\\"\"}]\n");
    read("[1,2]\n[3]\n").prints("[[1,2],[3]]\n");
    read("{\n\"a\": {}\n}{\"a\": null}\n\n7\nfalse").prints("[{\"a\":{}},{\"a\":null},7,false]\n");
    read("123456789012345678901234\n").prints("[\"123456789012345678901234\"]\n");
    for nothing in ["", " \n", "[]"] {
        read(nothing).prints("[]\n");
    }
}

#[test]
fn a_large_integer_keeps_its_digits_wherever_it_stands() {
    let lines: String = (0..40).map(|indent| format!("{{\"\\u006e\":{:indent$}9999999999999999999}}\n", "")).collect();
    read(lines).prints(&format!("[{}]\n", [r#"{"n":"9999999999999999999"}"#; 40].join(",")));
    let lines: String = (0..40).map(|indent| format!("{{\"n\":{:indent$}-9999999999999999999}}\n", "")).collect();
    read(lines).prints(&format!("[{}]\n", [r#"{"n":"-9999999999999999999"}"#; 40].join(",")));
}

#[test]
fn json_is_read_as_people_save_it() {
    let (text, items) = ("\u{feff}\"é\"\r\n\u{feff}2\r3\n\u{1a}", "[\"é\",2,3]\n");
    read(text).prints(items);
    read(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()).prints(items);
    read(b"\"\xe9\" 2 3").fails(0, "Windows-1252").after(items);
}

#[test]
fn a_mistake_names_its_line_and_keeps_what_came_before() {
    read("1\n\n{\"a\": x}\n2\n").fails(1, "line 3 column 7").after("[1]\n");
    read("1\r{\"a\": 2\r{}\r").fails(1, "starts at line 2").after("[1]\n");
    read("1\n{\"a\": \"b\n{}\n").fails(1, "at line 2 column").after("[1]\n");
    read("1\n{\"a\":\n").fails(1, "at line 2 column").after("[1]\n");
    read(b"\n\"\xc3\xa9\xff\"").fails(1, "not UTF-8 at line 2 column 3");
    read(b"\"\xff\xc3\xa9\"").fails(1, "not UTF-8 at line 1 column 2");
    read("[1, NaN]").fails(1, "column 5, near 'NaN]'");
    read("[".repeat(200)).fails(1, "limit of 127 levels");
}

#[test]
fn json_streams_from_a_pipe_and_may_be_one_long_line() {
    let endless = App::going("while true do print('{\"z\": 1, \"a\": 2}') end");
    endless.line("go | from json | head 1 | csv").prints("z,a\r\n1,2\r\n");
    App::going("print('[' .. ('1234567,'):rep(200000) .. '0]')").line("go | from json | count").prints("200001\n");
    App::going("print(1) print(2) return nil, 'broke'").line("go | from json").fails(1, "broke").after("1\n2\n");
}

#[test]
fn csv_holds_values_and_no_formulas() {
    let app = App::going(
        r#"return shell.table(
          { { z = 2048, ["=h"] = "-1+1", a = 'x,"y"\n' }, { z = -0.5, list = { 1, 2 }, a = shell.json.null } },
          { { name = "z", format = "size", label = "Size" }, "a" })"#,
    );
    app.line("go | csv").prints("z,a,'=h,list\r\n2048,\"x,\"\"y\"\"\n\",'-1+1,\r\n-0.5,,,\"[1,2]\"\r\n");
    let bytes = App::going("print('caf\\xe9')");
    bytes.line("go | csv > out").prints("");
    assert_eq!(std::fs::read(bytes.path("out")).unwrap(), b"value\r\ncaf\xe9\r\n");
}

#[test]
fn csv_of_very_many_columns_can_be_cancelled() {
    let app = App::going(
        "local names = {} for i = 1, 10000 do names[i] = 'c' .. i end
        shell.columns.set(names) while true do shell.emit { c1 = 1 } end",
    );
    app.run(&["app.lua", "--timeout", "2s", "-c", "go | csv | count"]).fails(124, "timed out").omits("stuck");
}

#[test]
fn csv_streams_and_fails_on_a_column_that_comes_after_its_header() {
    App::going("while true do shell.emit { n = 1 } end").line("go | csv | head 2").prints("n\r\n1\r\n");
    let late = App::going("for _ = 1, 10001 do shell.emit { n = 1 } end shell.emit { n = 1, late = 2 }");
    late.line("go | csv")
        .fails(1, "record 10002 has a column 'late'")
        .after(&format!("n\r\n{}", "1\r\n".repeat(10001)));
    App::going("shell.emit { n = 1 } return nil, 'broke'").line("go | csv").fails(1, "broke").after("n\r\n1\r\n");
}
