//! The pager.

use super::*;

const ROWS: &str = "local rows = {} for i = 1, 99 do rows[i] = 'Row ' .. i end shell.page(table.concat(rows, '\\n'))";

#[test]
#[cfg_attr(wine, ignore = "wine cannot resize a console")]
fn it_moves_and_leaves_the_screen_as_it_was() {
    let app = going(ROWS);
    let mut terminal = prompt_of(&moonshell(&app), 11, 60);
    terminal.send("go\r").shows(r"\ARow 1$").send(" ").shows(r"\ARow 11$").send(UP).shows(r"\ARow 10$");
    terminal.send("G").shows(r"^Row 99\n 90-99 of 99 \(end\)").send("b").shows(r"\ARow 80$");
    terminal.resize(21, 60).shows("^Row 99$");
    assert_eq!(terminal.send("q").reads("T$ ").text(), "T$ go\nT$");
}

#[test]
fn it_searches_both_ways_and_marks_the_matches() {
    let app = going(ROWS);
    let mut terminal = prompt_of(&moonshell(&app), 11, 60);
    terminal.send("go\r").shows("Row 1").send("/row 5").reads("/row 5").send("\r").shows(r"\ARow 5$");
    assert_ne!(terminal.screen().cell(0, 0).unwrap().bgcolor(), terminal.screen().cell(1, 0).unwrap().bgcolor());
    terminal.send("nn").shows(r"\ARow 51$").send("N").shows(r"\ARow 50$").send("/q\r").shows("not found");
}

#[test]
fn output_waits_until_it_is_left() {
    let app =
        going(&format!("shell.after(0, function() hold() print('aside') io.open('said', 'w'):close() end) {ROWS}"));
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("Row 1");
    go_on(&app);
    terminal.until("the timer", |_| app.path("said").exists()).send("j").shows(r"\ARow 2$");
    assert_eq!(terminal.wrote("aside"), 0);
    terminal.send("q").shows("^aside$").reads("T$ ");
}

#[test]
fn long_help_is_paged() {
    let app = app("", "for i = 1, 40 do command { name = 'c' .. i, run = print } end");
    let mut terminal = prompt(&app);
    terminal.send("help\r").shows("q quits").send("G").shows("c40").send("q").reads("T$ ");
}

#[test]
fn long_help_is_paged_and_short_help_is_not() {
    let app = app("", "command { name = 'long', usage = ('line\\n'):rep(30) .. 'end', run = print }");
    let mut terminal = prompt_of(&moonshell(&app), 11, 60);
    for line in ["help long\r", "long --help\r"] {
        terminal.send(line).shows("1-10 of 32").send("q").reads("T$ ");
    }
    terminal.enter("spin -h", "Usage: spin");
}

#[cfg(unix)]
#[test]
fn ctrl_c_repeats_the_way_back_from_the_second_screen_since_it_may_have_discarded_it() {
    let app = going("shell.page(('row\\n'):rep(99)) print('paged') hold()");
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("q quits").send("q").shows("^paged$").send(CTRL_C).reads("T$ ");
    assert_eq!((terminal.wrote("\x1b[?47l"), &*terminal.text()), (1, "T$ go\npaged\ncancelled\nT$"));
}
