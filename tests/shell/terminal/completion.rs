//! Tab at the prompt.

use super::*;

const OPEN: &str = r#"
local function things() return { "my file", { value = "notes", description = "Daily notes" }, "novel", "a\27[2Jb" } end
command { name = "open", params = { param { name = "thing", complete = things } },
  options = { option { short = "v" }, option { short = "m", long = "mode", choices = { "read", "write" } } },
  run = function(args) print("opened " .. ("%q"):format(args.thing)) end }
local function numbered() local all = {} for i = 1, 2500 do all[i] = { value = "n" .. i, description = "x" } end return all end
command { name = "many", params = { param { name = "n", complete = numbered } }, run = print }
command { name = "hangs", params = { param { name = "n", complete = function() while true do end end } }, run = print }
command { name = "fails", params = { param { name = "n", complete = function() error("no luck") end } }, run = print }
command { name = "cat", params = { param { name = "file", type = "path" } }, run = print }
"#;

#[test]
fn the_apps_names_come_before_the_built_ins() {
    let app = app("", "command { name = 'greet', run = print } command { name = 'helper', run = print }");
    let mut terminal = prompt(&app);
    terminal.send("gre\t").reads("T$ greet ").send("; hi\t").reads("T$ greet ; history ");
    terminal.send("; help\t").shows("^helper$").shows("^help +[A-Z]");
}

#[test]
fn filters_complete_columns_and_leave_the_apps_names_alone() {
    let app = app("", "command { name = 'get-all', columns = { 'size', 'kind' }, run = print }");
    let mut terminal = prompt(&app);
    terminal.send("get\t| whe\tsi\t> 1 and k\t| sel\tk\t").reads("T$ get-all | where size > 1 and kind | select kind ");
    terminal.send("; ex\t").reads("T$ get-all | where size > 1 and kind | select kind ; exit ");
}

#[test]
fn one_match_is_inserted_quoted_with_a_space() {
    let app = app("", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("show a; ope\t--m\tw\t").reads("T$ show a; open --mode write ");
    terminal.enter("my\t", r#"^opened "my file"$"#);
    terminal.send("open --mode=r\t'my\t").reads("T$ open --mode=read 'my file' ");
    terminal.send(CTRL_U).send("open -vmw\t; open -m=r\t").reads("T$ open -vmwrite ; open -m=read ");
}

#[test]
fn a_file_named_tilde_is_not_the_home_folder() {
    let app = app("", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("cat ~\t").reads("T$ cat ~/");
    app.write("~", "");
    terminal.send(CTRL_U).send("cat ~\t").reads("T$ cat ./~ ");
    app.write("~x", "");
    terminal.send(CTRL_U).send("cat ~x\t").reads("T$ cat ./~x ");
}

#[test]
fn completes_in_the_middle_of_a_line() {
    let app = app("", OPEN);
    prompt(&app).send("ope notes").send(LEFT.repeat(6)).send("\t").reads("T$ open ").shows(r"^T\$ open notes$");
}

#[test]
fn several_matches_are_listed_until_the_next_key() {
    let app = app("", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("open n\t").shows("^T\\$ open no\nnotes  Daily notes\nnovel$").reads("T$ open no");
    terminal.send(RIGHT).lacks("novel").enter("v\t", "opened");
    assert_eq!(terminal.text(), "T$ open novel\nopened \"novel\"\nT$");
}

#[test]
fn a_flood_is_listed_a_page_at_a_time() {
    let app = app("", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("many \t").shows("^1 to 22 of 2500").send("\t").shows("^n23 ").reads("T$ many n");
    terminal.send("\x1b[Z").shows("^n1 ");
}

#[test]
fn cycling_goes_both_ways_and_back_to_the_typed_word() {
    let app = app("editor = { completion = 'cycle' }", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("open n\t").reads("T$ open notes").send("\t").reads("T$ open novel");
    terminal.send("\t").reads("T$ open n").send("\x1b[Z").reads("T$ open novel").enter("", "opened \"novel\"");
}

#[test]
fn completion_can_be_off() {
    let app = app("editor = { completion = false }", OPEN);
    prompt(&app).send("ope\t!").reads("T$ ope!");
}

#[test]
fn a_broken_completer_never_costs_the_line() {
    let app = app("", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("hangs a\tb").reads("T$ hangs ab").send(CTRL_U).send("fails a\tb").reads("T$ fails ab");
    terminal.send(CTRL_U).enter("show ok", r"^\[ok\]$");
}

#[test]
fn declared_names_complete_while_the_engine_is_busy() {
    let app = going("shell.after(0, function() print('busy') while not os.remove('go-on') do end end)");
    let mut terminal = prompt(&app);
    terminal.enter("go", "^busy$").send("spi\t").reads("T$ spin ");
}

#[test]
fn folders_get_no_space_and_are_listed_by_their_last_part() {
    let app = app("", OPEN);
    app.write("deep/one.txt", "");
    app.write("deep/two.txt", "");
    prompt(&app).send("cat de\t").reads("T$ cat deep/").send("\t").shows("^one.txt  two.txt$");
}

#[test]
fn control_characters_in_a_candidate_are_shown_and_arrive_whole() {
    let app = app("", OPEN);
    let mut terminal = prompt(&app);
    terminal.send("open \t").shows(r"^a\^\[\[2Jb$").enter("a\t", r#"^opened "a\\27\[2Jb"$"#);
    assert!(!PASSES_CODES_ON || terminal.wrote("\x1b[2J") == 0);
}
