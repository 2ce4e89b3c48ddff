//! The filters that know columns.

use crate::support::app::App;
use crate::support::ran::Ran;

const STAFF: &str = "command { name = 'staff',
  columns = { 'name', 'age', { name = 'disk', format = 'size', label = 'Quota' }, { name = 'seen', format = 'age', hidden = true }, 'note' },
  run = function() return {
    { name = 'eva', age = 52, disk = 4096, seen = os.time() - 60, home = { town = 'Bern' }, tags = { 'a', 'b' }, boss = true },
    { name = 'j o', age = 8, disk = 5 << 20, seen = 0, home = { town = 'Lima' }, boss = false },
    { name = '--help', age = 300, disk = 1, home = { town = 'Bern' }, boss = shell.json.null },
  } end }";

#[test]
fn where_reads_a_value_as_the_cell_needs() {
    let app = App::with(STAFF);
    for (condition, ages) in [
        ("age > 9", "52,300"),
        ("age>9", "52,300"),
        ("age >9", "52,300"),
        ("age> 9", "52,300"),
        ("age '>' 9", "52,300"),
        ("'age > 9'", "52,300"),
        ("age==8.0", "8"),
        ("name='j o'", "8"),
        ("name='' or age<=8", "8"),
        ("name = and", ""),
        ("name !~ ^e", "8,300"),
        ("tags ~ b", "52"),
        ("tags.2 = b", "52"),
        ("disk >= 4K", "52,8"),
        ("seen > 2h ago", "52"),
        ("seen > 3 days ago and age > 1", "52"),
        ("seen<2001-03-01 14:30 or age = 300", "8,300"),
        ("disk > 1 MiB", "8"),
        ("home.town != Bern", "8"),
        ("boss", "52"),
        ("boss = no", "8"),
        ("boss = null", "300"),
        ("note", ""),
        ("age < 9 or age > 9 and boss", "52,8"),
    ] {
        app.line(&format!("staff | where {condition} | get age --json")).prints(&format!("[{ages}]\n"));
    }
    assert!(!app.path("9").exists());
}

#[test]
fn where_names_what_is_wrong_with_a_condition() {
    let app = App::with(STAFF);
    for (condition, error) in [
        ("age >", "a value is missing after 'age >'"),
        ("> 3", "a column is missing before '>'"),
        ("age 3", "expected an operator"),
        ("age => 3", "'=>' is no operator"),
        ("name = j o", "a value with spaces needs quotes"),
        ("age > 3 and", "a column is missing after 'and'"),
        ("age > 3 > file", "makes no file"),
        ("age > old", "age: 'old' is not a number"),
        ("home = Bern", "home: its cells are lists or records"),
        ("disk > big", "is not a size"),
        ("name ~ '('", "unclosed group"),
        ("age > 0 or nmae = x", "did you mean 'name'?"),
    ] {
        app.line(&format!("staff | where {condition}")).fails(2, error);
    }
}

#[test]
fn a_column_that_no_record_has_gets_the_nearest() {
    let app = App::with(STAFF);
    for filter in ["where", "select", "get", "sum", "sort", "uniq -c"] {
        app.line(&format!("staff | {filter} home.twon")).fails(2, "did you mean 'home.town'?").after("");
        app.line(&format!("staff | {filter} quota")).fails(2, "did you mean 'disk'?");
        app.line(&format!("echo x | {filter} age")).fails(2, "the input is lines");
        app.line(&format!("staff | head 0 | {filter} age | count")).says("");
    }
}

#[test]
fn a_misspelt_column_lets_no_record_through() {
    let app = App::with(STAFF);
    let ran = app.line("staff | where nmae != eva | head 1");
    assert_eq!((ran.status, ran.stdout.as_str()), (Some(2), ""), "{ran:?}");
    let late = r#"{"id":1,"tag":1} {"id":2,"tags":1} {"id":3,"tags":2}"#;
    on_json(late, "where tags != 1 | get id").prints("1\n3\n");
}

/// Runs filters on JSON values.
fn on_json(values: &str, filters: &str) -> Ran {
    let app = App::with(&format!(
        "command {{ name = 'text', run = function() print [==[{values}]==] end }}
        command {{ name = 'say', params = {{ 'word' }}, run = function(args) return args.word end }}
        command {{ name = 'as', params = {{ 'format' }}, run = function(args)
          return shell.table({{ {{ v = 2048 }} }}, {{ {{ name = 'v', format = args.format }} }})
        end }}"
    ));
    app.line(&format!("text | from json | {filters}"))
}

#[test]
fn where_reads_texts_as_the_time_or_size_that_it_is_given() {
    let rows =
        r#"{"id":1,"at":"1999-01-01T00:00:00Z","disk":"900 KiB"} {"id":2,"at":"2999-01-01T00:00:00Z","disk":"2 MiB"}"#;
    for condition in ["at > 3 days ago", "at > 2 days ago", "at > '1h ago'", "at > yesterday", "disk > 1 MiB"] {
        on_json(rows, &format!("where {condition} | get id")).prints("2\n");
    }
    on_json(rows, "where disk > 3 days ago").fails(2, "disk: '2 MiB' is not a time");
}

#[test]
fn filters_tell_apart_what_json_does() {
    let ids = r#"{"id":10000000000000000000} {"id":9999999999999999999} {"id":7}"#;
    on_json(ids, "sort id | get id").prints("7\n9999999999999999999\n10000000000000000000\n");
    on_json(r#"{"a":[]} {"a":{}} {"a":[]}"#, "uniq a | count").prints("2\n");
    on_json(r#"{"2fa":"on"}"#, "each say {2fa}{2}").prints("on{2}\n");
}

#[test]
fn each_shows_no_row_in_another_commands_format() {
    on_json(r#""size" "size""#, "each as").prints("      v\n2.0 KiB\n2.0 KiB\n");
    let mixed = on_json(r#""size" "duration""#, "each as");
    assert!(mixed.stdout.ends_with("2048\n") && !mixed.stdout.contains("34m"), "{mixed:?}");
}

#[test]
fn select_orders_and_shows_columns_and_keeps_their_formats() {
    let app = App::with(STAFF);
    app.line("staff | select disk home.town | sort -r home.town | head 1")
        .prints("  Quota  home.town\n5.0 MiB  Lima\n");
    app.line("staff | head 1 | select seen").says("1m ago");
    app.line("staff | select tags --json").prints("[{\"tags\":[\"a\",\"b\"]},{},{}]\n");
    App::going("return shell.table({ { n = 3, unit = 'kg' } }, { { name = 'n', format = function(n, row) return n .. row.unit end } })")
        .line("go | select n")
        .says("3kg");
}

#[test]
fn skip_uniq_and_sum_work_on_records_and_lines() {
    let app = App::with(STAFF);
    app.line("staff | skip 1 | sum age; staff | skip 9 --json").prints("308\n[]\n");
    app.line("staff | uniq home | get age").prints("52\n8\n");
    app.line("staff | uniq -c home.town").prints("value  count\nBern       2\nLima       1\n");
    app.line("staff | sum name").fails(2, "item 1: 'eva' is not a number");
    app.line("staff | sum").fails(2, "name the column");
    App::going("print '2\\n 1.5\\n\\n2'").line("go | sum; go | uniq | count").prints("5.5\n3\n");
    App::going("return { 1, '1', 1.0, { 1 }, '{1=1}', { 1 }, 0/0, 0/0 }").line("go | uniq | count").prints("5\n");
    App::going("return { math.maxinteger, 1 }").line("go | sum | sum").says("9.22337");
}

#[test]
fn expand_shows_a_block_for_each_record() {
    App::with(STAFF)
        .line("staff | head 2 | select name age | expand")
        .prints("name  eva\nage   52\n\nname  j o\nage   8\n");
}

#[test]
fn each_gives_data_only_as_values() {
    let app = App::with(&format!(
        "{STAFF} command {{ name = 'say', params = {{ 'words...' }}, options = {{ option {{ short = 't', long = 'to', type = 'string' }} }},
           run = function(args, opts) print(opts.to, table.unpack(args.words)) end,
           commands = {{ {{ name = 'eva', run = function() print 'subcommand' end }} }} }}
         module 'm' command {{ name = 'eva', run = function() print 'member' end }}"
    ));
    app.line("staff | get name | each say").prints("nil\teva\nnil\tj o\nnil\t--help\n");
    app.line("alias s say; staff | tail 1 | each s --to {name} '-t' x{age}").prints("--help\t-t\tx300\n");
    app.line("staff | tail 1 | each say --to={name} {home}").prints("--help\t{\"town\":\"Bern\"}\n");
    app.line("staff | tail 1 | each say -t{name}").prints("--help\n");
    app.line("staff | get name | each m").fails(2, "a value cannot name one").after("");
    app.line("staff | each {name}").fails(2, "cannot come from the data");
    app.line("staff | each say {tags.1}").fails(2, "item 2 has no value for 'tags.1'").after("nil\ta\n");
}

#[test]
fn a_separator_never_splits_data() {
    let app = App::with(
        "command { name = 'one', run = function() return { { id = 'a,b' } } end }
         command { name = 'tag', params = { param { name = 'names', list = true, separator = ',' } },
           options = { option { short = 't', long = 'tag', type = 'string', repeatable = true, separator = ',' } },
           run = function(args, opts) print(table.concat(opts.tag or args.names, '|')) end }",
    );
    for words in ["{id} x,y", "--tag {id} --tag x,y", "--tag={id} --tag=x,y", "-t{id} -tx,y", "-t={id} -t x,y"] {
        app.line(&format!("one | each tag {words}")).prints("a,b|x|y\n");
    }
    app.line("one | get id | each tag x,y").prints("x|y|a,b\n");
}

#[test]
fn tab_offers_the_columns_that_reach_a_filter() {
    let app = App::with(STAFF);
    let mut shell = moonshell::Shell::builder().app(app.path("app.lua")).build().unwrap();
    for (line, columns) in [
        ("staff | uniq name | sort ", "name age disk seen note"),
        ("staff | uniq -c name | head | sort ", "value count"),
        ("staff | select age home.town | where ", "age home.town"),
        ("staff | get name | sort ", ""),
        ("jobs | each staff | get n", "name note"),
        ("staff | each echo | get ", ""),
    ] {
        let offered: Vec<_> =
            shell.complete(line, line.len()).candidates.into_iter().map(|found| found.value).collect();
        assert_eq!(offered.join(" "), columns, "{line}");
    }
}

#[test]
fn each_gathers_results_up_to_the_first_failure() {
    let app = App::with(&format!(
        "{STAFF} command {{ name = 'half', params = {{ 'n' }}, columns = {{ 'n', 'half' }}, run = function(args)
           if args.n == '300' then return nil, 'too old', 7 end return {{ {{ n = args.n, half = args.n // 2 }} }} end }}"
    ));
    app.line("staff | each half {age}").fails(7, "too old").after("n   half\n52    26\n8      4\n");
    app.line("staff | head 2 | each half {age} | sum half").prints("30\n");
}

#[test]
fn a_filter_leaves_an_apps_words_alone() {
    let app = App::with(&format!("{STAFF} shell.on('unknown', function(words) print(words[1]) end)"));
    app.line("select 1; where x; staff | get age | sum; count").prints("select\nwhere\n360\n0\n");
    let app = App::with(
        "module 'a' module 'b' command { name = 'get', description = 'Fetches', run = print } command { name = 'sums', run = print }",
    );
    app.line("get x").fails(127, "it is in module b");
    app.line("help get").says("Fetches");
    app.line("suum").fails(127, "did you mean 'b sums'?");
}

#[test]
fn scripts_can_parse_as_the_shell_does() {
    App::going(
        "print(shell.parse('size', '2K'), shell.text.nearest('aeg', { 'name', 'age' }), shell.parse('integer', 'x'))",
    )
    .line("go")
    .prints("2048\tage\tnil\t'x' is not a whole number\t2\n");
}
