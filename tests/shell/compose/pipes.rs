//! Pipes and the filters.

use crate::support::app::App;

const PEOPLE: &str = "command { name = 'people', columns = { 'name', 'age' }, run = function()
  return { { name = 'bo', age = 40 }, { name = 'Ann', age = 9 }, { name = 'cy' }, { name = 'di', age = 40 } } end }";

#[test]
fn input_is_the_printed_lines_and_then_the_returned_items() {
    App::going("print('a\\nb') io.write('c', 'd') return { 1, false, { x = 1 } }")
        .line("go | json")
        .prints("[\"a\",\"b\",\"cd\",1,false,{\"x\":1}]\n");
    App::going("return { x = 1 }").line("go | count; count; json").prints("1\n0\n[]\n");
    App::with("").feed(&["app.lua", "-c", "count; count"], "a\r\nb").prints("2\n0\n");
}

#[test]
fn filters_keep_records_and_their_columns() {
    let app = App::with(PEOPLE);
    app.line("people | sort age | head 3").prints("name  age\nAnn     9\nbo     40\ndi     40\n");
    app.line("people | sort -r age | tail 2").prints("name  age\nAnn     9\ncy\n");
    app.line("people | grep -i ^a | more").prints("name  age\nAnn     9\n");
    app.line("people | grep -v 40 --json").prints("[{\"age\":9,\"name\":\"Ann\"},{\"name\":\"cy\"}]\n");
    app.line("people | grep nobody; people | grep nobody --json").prints("[]\n");
    app.line("people | sort agee").fails(2, "no record has a column 'agee'");
    app.line("people | sort").fails(2, "name the column");
}

#[test]
fn filters_work_on_lines() {
    let app = App::going("print('10 b\\n9 a-z\\n100')");
    app.line("go | sort").prints("10 b\n100\n9 a-z\n");
    app.line("go | sort -n | tail 2; go | head 0; go | tail 0; go | grep a-z").prints("10 b\n100\n9 a-z\n");
    app.line("go | grep '('").fails(2, "unclosed group");
}

#[test]
fn the_writer_is_stopped_quietly_and_cleans_up() {
    App::going("local _ <close> = setmetatable({}, { __close = function() shell.log.info 'closed' end }) print 'one' while true do end")
        .line("go | head 1")
        .fails(0, "info: closed\n")
        .after("one\n");
}

#[test]
fn the_writer_waits_for_the_reader() {
    App::with(
        "command { name = 'many', run = function() for n = 1, 1e5 do written = n print(n) end end }
         command { name = 'lag', run = function(_, _, input)
           local lag = 0 for n in input do lag = math.max(lag, written - tonumber(n)) end return lag < 1000 end }",
    )
    .line("many | grep . | more | lag")
    .prints("true\n");
}

#[test]
fn a_failure_ends_the_pipeline_after_what_was_written() {
    let app = App::going("for n = 1, 500 do print(n) end return nil, 'broke', 9");
    app.line("go | grep 500").fails(9, "broke").after("500\n");
    app.line("go | grep . | count").fails(9, "broke").after("");
    app.line("nosuch | lua shell.sleep(600)").fails(127, "unknown command");
    app.line("go | fail | count").fails(1, "no luck").after("");
    app.line("go | exit 3; echo on").fails(3, "").after("");
}

#[test]
fn the_json_filter_gives_its_array_as_the_value_when_json_is_wanted() {
    let app = App::going("return { 1, { a = 2 } }");
    app.line("go | json --json").prints("[1,{\"a\":2}]\n");
    app.run(&["app.lua", "--json", "-c", "go | json; json; go | json | count"]).prints("[1,{\"a\":2}]\n[]\n1\n");
}

#[test]
fn a_printed_line_does_not_keep_records_from_being_sorted() {
    let app = App::going("print 'note' return { { a = 2 }, { a = 1 } }");
    app.line("go | sort a | json").prints("[{\"a\":1},{\"a\":2},\"note\"]\n");
    app.line("echo x | sort a").fails(2, "the input is lines, not records");
}
