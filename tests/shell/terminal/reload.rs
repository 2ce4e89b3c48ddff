//! A reload while a line is half typed.

use super::*;

#[test]
fn a_new_prompt_keeps_the_line_and_the_cursor() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send("show ac").send(LEFT).reads("T$ show a");
    app.write("app.lua", source("prompt = { name = 'Longer' }", ""));
    terminal.shows("reloaded").reads("Longer$ show a").send("b\r").shows(r"^\[abc\]$");
    assert!(!terminal.text().contains("T$"));
}

#[test]
#[cfg_attr(wine, ignore = "the line has no styles or hints on wine's console, which takes no escape codes")]
fn a_new_command_is_highlighted_with_no_key_pressed() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    let colour =
        |terminal: &Terminal| terminal.screen().cell(terminal.screen().cursor_position().0, 3).unwrap().fgcolor();
    let known = colour(terminal.send("show").reads("T$ show"));
    assert_ne!(colour(terminal.send(CTRL_U).send("fresh").reads("T$ fresh")), known);
    app.write("app.lua", source("", "command { name = 'fresh', run = function() return 'new' end }"));
    terminal.shows("reloaded").until("a known command", |terminal| colour(terminal) == known).enter("", "^new$");
}

#[test]
fn keys_and_the_edit_mode_swap_too() {
    let binding = |key: &str| format!("shell.bind('{key}', function(line) line.text = line.text .. '!' end)");
    let app = app("", &binding("ctrl-g"));
    let mut terminal = prompt(&app);
    terminal.send("a").reads("T$ a");
    app.write("app.lua", source("editor = { mode = 'vi' }, prompt = { name = 'V' }", &binding("ctrl-o")));
    terminal.reads("V$ a").send("\x07\x0f").shows(r"^V\$ a!$").send("\x1b0").reads("V$ ");
}

#[test]
fn a_broken_save_keeps_the_line() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send("show a").reads("T$ show a");
    app.write("app.lua", source("", "error('oops')"));
    terminal.shows(r"app\.lua:\d+.*oops").reads("T$ show a").enter("", r"^\[a\]$");
}

#[test]
fn a_broken_save_does_not_set_the_status_line() {
    let app = app("", "shell.status('as it was')");
    let mut terminal = prompt(&app);
    terminal.shows("as it was");
    app.write("app.lua", source("", "shell.status('spoilt') error('oops')"));
    assert!(terminal.shows("oops").enter("show a", r"^\[a\]$").shows("as it was").wrote("spoilt") == 0);
}
