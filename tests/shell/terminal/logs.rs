//! Output that arrives while a line is being typed.

use super::*;

const LATER: &str = "shell.after(0, function() hold() shell.log.warn('ding') end) print('set')";

#[test]
fn a_log_appears_above_the_line_and_the_cursor_stays() {
    let app = going(LATER);
    let mut terminal = prompt_of(&moonshell(&app), 24, 20);
    terminal.enter("go", "^set$").send("show a line that wraps").send(LEFT.repeat(7)).reads("T$ show a line tha");
    go_on(&app);
    terminal.shows("^set\n.*ding\nT\\$ show a line that\nwraps$").reads("T$ show a line tha");
}

#[test]
fn a_search_and_vi_command_mode_outlast_a_log() {
    let app = going(LATER);
    let mut terminal = prompt(&app);
    terminal.enter("go first", "^set$").send(CTRL_R).send("fi").shows("search: fi");
    go_on(&app);
    terminal.shows("ding\nT\\$ go first\nreverse-i-search: fi$").send("r").shows("search: fir$");

    app.write(
        "app.lua",
        source("editor = { mode = 'vi' }", &format!("command {{ name = 'go', run = function() {LATER} end }}")),
    );
    let mut terminal = prompt(&app);
    terminal.enter("go", "^set$").send("abc\x1b").reads("T$ ab");
    go_on(&app);
    terminal.shows("ding").send("0").reads("T$ ").shows(r"^T\$ abc$");
}

#[test]
fn pieces_of_one_row_are_joined() {
    let app = going("shell.after(0, function() hold() io.write('one ') hold() print('two') end) print('set')");
    let mut terminal = prompt(&app);
    terminal.enter("go", "^set$");
    go_on(&app);
    terminal.shows("^one\nT\\$$");
    go_on(&app);
    terminal.shows("^set\none two\nT\\$$");
}

#[test]
fn typing_goes_on_under_a_flood_and_no_line_is_lost() {
    let app = going("shell.after(0, function() for i = 1, 30000 do print('line ' .. i .. '.') end print('over') end)");
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("^line").send("sho\tstill here").shows("^over$").reads("T$ show still here");
    assert!(!PASSES_CODES_ON || terminal.wrote("line ") == 30000, "{}", terminal.wrote("line "));
    terminal.enter("", r"^\[still\]\[here\]$");
}

#[test]
fn the_status_line_stays_under_the_prompt_only() {
    let app = going("shell.status(args[1] or '')");
    let mut terminal = prompt_of(&moonshell(&app), 4, 40);
    terminal.enter("go ready", "^T\\$\nready$").send("show a").send(LEFT).reads("T$ show ").shows("^ready$");
    terminal.enter("", "^T\\$ show a\n\\[a\\]\nT\\$\nready$").send("go\r").lacks("ready").reads("T$ ");
}

#[test]
fn redirected_errors_stay_off_the_screen() {
    let app = going("shell.log.warn('aside') print(shell.ask('Name?'))");
    let mut terminal = prompt_of(&redirected(&app, "2>errors"), 24, 80);
    terminal.send("go\r").reads("Name? ").enter("Ann", "^Ann$");
    assert!(!terminal.text().contains("aside") && app.read("errors").contains("aside"));
}
