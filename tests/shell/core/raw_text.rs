//! Parameters that take the rest of a command as it was typed, fallbacks, and `redirect = false`.

use crate::support::app::App;

const RAW: &str = r#"
local function text(more) more.name, more.raw = "text", true return param(more) end
local function show(args, opts) print((opts.l and "!" or "") .. "<" .. table.concat(args, "|") .. ">") end
command { name = "say", params = { "to", text {} }, options = { option { short = "l" }, option { long = "as", type = "string" } }, run = show }
command { name = "chat", commands = { { name = "post", params = { text { optional = true } }, run = show } } }
command { name = "cmp", redirect = false, params = { "words..." }, run = show }
command { name = "enter", run = function() shell.switch "db" end }
command { name = "via", run = function() shell.run { "say", "a", "b;", "'c" } shell.run "say a b; 'c" end }
module "main"
module("db", { fallback = "sql" })
command { name = "sql", params = { text { terminator = ";" } }, run = show }
"#;

#[test]
fn nothing_in_it_is_shell_however_it_is_reached() {
    let (app, text) = (App::with(RAW), r#"it's > 30 | {a  "b\ # c && !! &"#);
    for (before, first) in [
        ("say a", "a|"),
        ("say --as 'x y' a --", "a|"),
        ("--as x say a", "a|"),
        ("chat post", ""),
        ("db sql", ""),
        ("db", ""),
        ("db;", ""),
        ("db; sql", ""),
        ("echo x | say a", "a|"),
        ("s a", "a|"),
        ("d;", ""),
    ] {
        let input = format!("alias s say\nalias d db\n{before} \t{text} ");
        app.feed(&["app.lua"], &input).prints(&format!("<{first}{text}>\n"));
        app.write("file", &input);
        app.line("source file").prints(&format!("<{first}{text}>\n"));
    }
    assert!(!app.path("30").exists());
}

#[test]
fn it_starts_at_the_first_word_that_is_no_option() {
    let app = App::with(RAW);
    for (line, shown) in [
        ("say a -l b -l", "!<a|b -l>"),
        ("say a -lol", "<a|-lol>"),
        ("say a -- -l", "<a|-l>"),
        ("say a > b", "<a|> b>"),
        ("say a # b", "<a|# b>"),
        ("say a \"b\"", "<a|\"b\">"),
        ("chat post", "<>"),
    ] {
        app.line(line).prints(&format!("{shown}\n"));
    }
    app.line("say a").fails(2, "missing <text>");
    app.line("say --help | head 1").says("say");
    app.run(&["app.lua", "say", "a", "-l", "b > c", "-l"]).prints("!<a|b > c -l>\n");
    app.line("via").prints("<a|b; 'c>\n".repeat(2).as_str());
}

#[test]
fn a_terminator_gives_the_line_back() {
    let app = App::with(RAW);
    app.feed(&["app.lua"], "db\nsql\nselect ';'\n\nfrom \"a;\"; | count\nb; c; echo d\ne; > out\nf")
        .prints("3\n<b>\n<c>\n[d]\n<f>\n");
    assert_eq!(app.read("out"), "<e>\n");
    app.line("db sql a; & wait").prints("<a>\n");
}

#[test]
fn a_fallback_gets_whole_commands_and_the_filters_names() {
    let app = App::with(RAW);
    app.line("db; count x; | count; -- drop t; (a); sort").prints("1\n<-- drop t>\n<(a)>\n<sort>\n");
    app.feed(&["app.lua"], "db\nalias c count\nx; | c\nc y;").prints("1\n<count y>\n");
    app.run(&["app.lua", "db", "select", "-1"]).prints("<select -1>\n");
    app.line("insert 1").fails(127, "unknown command");
    App::new("app { fallback = 'say' } command { name = 'say', params = { 'words...' }, run = function(args) return args.words end }")
        .line("a 'b c'")
        .prints("a\nb c\n");
}

#[test]
fn an_alias_is_continued_unless_it_holds_the_terminator() {
    App::with(RAW)
        .feed(&["app.lua"], "alias open 'db sql a >'\nalias shut 'db sql a > 1;'\nopen 'b' | c;\nopen\nshut | count")
        .prints("<a > 'b' | c>\n<a >>\n1\n");
}

#[test]
fn text_that_was_read_as_words_never_runs() {
    let app = App::with(RAW);
    for line in ["enter; delete from t where age > 30", "alias q 'db sql'; q delete from t where age > 30"] {
        app.line(line).fails(2, "a line of its own").after("");
        assert!(!app.path("30").exists());
    }
}

#[test]
fn text_that_was_read_to_another_end_never_runs() {
    let app = App::new(
        "module('db', { fallback = 'sql' })
        command { name = 'sql', params = { param { name = 'text', raw = true, terminator = ';' } }, run = print }
        module('chat', { fallback = 'say' })
        command { name = 'say', params = { param { name = 'text', raw = true } }, run = print }
        command { name = 'no', run = function() return nil, nil, 1 end }",
    );
    for line in [
        "chat no && chat; delete from t\nwhere id = 3;",
        "chat; no && db; hello; world",
        "chat; no && db; hello\nworld",
    ] {
        app.line(line).fails(2, "a line of its own").after("");
    }
}

const IDS: &str =
    r#"command { name = "ids", run = function() return { { id = 7, n = -1, name = "a; b", odd = "o'x" } } end }"#;

#[test]
fn each_passes_it_on_whole() {
    let app = App::with(&format!("{RAW} module 'more' {IDS}"));
    for (line, shown) in [
        (
            "more ids | each db sql id = {id} and b = \"x  y\" and age > 30; | head",
            "<id = 7 and b = \"x  y\" and age > 30>",
        ),
        ("db; more ids | each select '{name}' > 30; echo z", "<select 'a; b' > 30>\n[z]"),
        ("alias q 'db sql'\nmore ids | each q {n} > 30", "<-1 > 30>"),
        ("alias e 'each db sql'\nmore ids | e {n} > 30", "<-1 > 30>"),
        ("more ids | each say -l {odd} \"{name}\" > 30 | c", "!<o'x|\"a; b\" > 30 | c>"),
        ("more ids | each db sql {odd};", "<o'x>"),
        ("more ids | get odd | each db sql\necho z", "<o'x>\n[z]"),
        ("more ids | each cmp {id} > 30", "<7|>|30>"),
    ] {
        app.feed(&["app.lua"], line).prints(&format!("{shown}\n"));
    }
    assert!(!app.path("30").exists());
}

#[test]
fn data_that_would_not_stay_one_value_in_it_is_refused() {
    let app = App::with(&format!("{RAW} module 'more' {IDS}"));
    for (rest, why) in [
        ("db sql a = {name};", "write it in quotes, as '{name}'"),
        ("db sql a /* ' */ = {name} /* ' */;", "write it in quotes"),
        ("db sql a = '{odd}';", "holds a quote"),
        ("db sql a = 1-{n};", "put a space"),
        ("db sql delete from t;", "write {column}"),
        ("q", "cannot be joined"),
    ] {
        app.feed(&["app.lua"], format!("alias q 'db sql a ='\nmore ids | each {rest}")).fails(2, why).after("");
    }
    app.line("enter; more ids | each sql a = {id} > 30").fails(2, "a line of its own").after("");
    app.line(r#"lua 'return shell.run { "say", "a", "b", { value = "c" } }'"#).says("cannot be joined").omits("<");
    assert!(!app.path("30").exists());
}

#[test]
fn watch_and_alias_pass_it_on_whole() {
    let app = App::with(&format!(
        "{RAW} command {{ name = 'once', params = {{ text {{ terminator = ';' }} }}, run = function(args) show(args, {{}}) shell.exit() end }}"
    ));
    app.line("watch . db once a  'b' > 30 | c;").prints("<a  'b' > 30 | c>\n");
    app.line("db; watch . 'once a > 30;'").prints("<a > 30>\n");
    app.run(&["app.lua", "watch", ".", "db", "once", "a; echo b"]).fails(2, "as one word").after("");
    app.feed(&["app.lua"], "alias q db sql a 'b' > 30 || c\nq\nalias c cmp a > 30\nc")
        .prints("<a 'b' > 30 || c>\n<a|>|30>\n");
    assert!(!app.path("30").exists());
}

#[test]
fn a_command_can_take_the_arrows_as_words() {
    App::with(RAW).feed(&["app.lua"], "cmp a > b >>c >\nalias c cmp\nc > d | head").prints("<a|>|b|>>c|>>\n<>|d>\n");
}

#[test]
fn wrong_declarations_stop_the_load() {
    let with_params = |params: &str| format!("command {{ name = 'x', run = print, params = {{ {params} }} }}");
    for (lua, why) in [
        (with_params("param { name = 'a', raw = true }, 'b'"), "which must come last"),
        (with_params("param { name = 'a', raw = true, list = true }"), "cannot be a 'list'"),
        (with_params("param { name = 'a', terminator = ';' }"), "needs raw = true"),
        (with_params("param { name = 'a', raw = true, terminator = '' }"), "some text on one line"),
        (with_params("param { name = 'a', raw = true, syntax = 'sqll' }"), "not lua, json or sql"),
        ("module('m', { fallback = 'ehco' })".to_owned(), "did you mean 'echo'"),
        ("module('m', { fallback = 'fail' })".to_owned(), "no parameter"),
    ] {
        App::with(&lua).line("").fails(3, why);
    }
}
