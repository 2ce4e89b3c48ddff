//! Marked pastes that hold control characters or never end.

use super::*;

#[test]
fn control_characters_are_shown_and_run_as_themselves() {
    let app = going("print(args[1]:byte(1, -1))");
    let mut terminal = prompt(&app);
    terminal.send("\x1b[200~go 'a\x07\x08\x0e\x03\x1bb\x1b\x1b[201~").reads("T$ go 'a␇␈␎␃␛b␛");
    assert_eq!(terminal.wrote("\x07") + terminal.wrote("\x0e"), 0);
    terminal.enter("'", r"^97\s+7\s+8\s+14\s+3\s+27\s+98\s+27$");
}

#[test]
fn an_unfinished_sequence_does_not_hide_the_end() {
    let app = app("", "");
    prompt(&app).send("\x1b[200~a\x1b[\x1b[201~b").shows("^T\\$ a␛.?b$");
}

#[test]
fn a_paste_with_no_end_is_shown_and_can_be_edited() {
    let app = app("", "");
    prompt(&app).send("\x1b[200~show a\x1b").reads("T$ show a␛").enter(&format!("{BACKSPACE}b"), r"^\[ab\]$");
}

#[test]
fn ctrl_c_gets_out_of_a_paste_with_no_end() {
    let app = going("shell.confirm('Sure?')");
    let mut terminal = prompt(&app);
    terminal.send("x\x1b[200~show a\r\x03").shows("^T\\$ x\nT\\$$").send("go\r").reads("Sure? [y/n] ");
    terminal.send("\x1b[200~y\x03").reads("T$ ").enter("show b", r"^\[b\]$");
    assert!(!terminal.text().contains("[a]"));
}

#[test]
fn a_paste_is_undone_in_one_step() {
    let app = app("", "");
    prompt(&app).send("show \x1b[200~a b\x1b[201~").reads("T$ show a b").send("\x1f").reads("T$ show ");
}
