//! Select lists and checkboxes.

use super::*;

const MANY: &str =
    "local items = {} for i = 1, 200 do items[i] = 'item ' .. i end return shell.select('Which?', items)";

#[test]
fn a_list_leaves_only_its_answer() {
    let app = going("return shell.select('Kind?', { 'java', { label = 'Python', value = 'py' } })");
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("^> java\n  Python$").enter(UP, "^py$");
    assert_eq!(terminal.text(), "T$ go\nKind? Python\npy\nT$");
}

#[test]
fn checkboxes_skip_headings_and_disabled_items() {
    let app = going(
        "return table.concat(shell.checkbox('Use?', { { separator = 'Stores' }, 'a', { label = 'b', disabled = 'gone' },
           { label = 'c', checked = true }, { separator = 'APIs' }, 'd' }), '+')",
    );
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("^Stores\n> \\[ \\] a\n  \\[ \\] b \\(gone\\)\n  \\[x\\] c\nAPIs\n  \\[ \\] d$");
    terminal.enter(&format!(" {DOWN} {DOWN} "), r"^a\+d$");
}

#[test]
#[cfg_attr(wine, ignore = "wine cannot resize a console")]
fn a_long_list_scrolls_and_follows_a_resize() {
    let app = going(MANY);
    let mut terminal = prompt_of(&moonshell(&app), 10, 80);
    terminal.send("go\r").shows("^1 to 8 of 200").send("\x1b[6~").shows("^> item 9$").shows(r"^Which\?$");
    terminal.resize(20, 80).shows("^  item 18$").send("\x1b[F").shows("^> item 200$").enter(DOWN, "^item 1$");
}

#[test]
fn typing_filters_and_escape_undoes_it() {
    let app = going(MANY);
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("item 1").send("zz\r").shows("nothing matches").send("\x1b").shows("^> item 1$");
    terminal.send("M 17").shows("^> item 17\n  item 170$").enter(DOWN, "^item 170$");
}

#[test]
fn ticks_outlast_a_filter() {
    let app = going("return table.concat(shell.checkbox('Use?', { 'one', 'two', 'three' }), '+')");
    prompt(&app).send("go\r").shows("three").enter(" thr ", r"^one\+three$");
}

#[test]
fn labels_cannot_steer_the_terminal() {
    let app = going(r"shell.select('Q\27[2J?', { 'a\27[2J\nb' })");
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows(r"^> a\^\[\[2J\^Jb$").send("\r").reads("T$ ");
    assert!(terminal.text().starts_with("T$ go\n") && (!PASSES_CODES_ON || terminal.wrote("\x1b[2J") == 0));
}
