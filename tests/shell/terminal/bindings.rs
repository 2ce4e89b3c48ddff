//! Keys that scripts bind.

use super::*;

#[test]
fn a_handler_sets_the_text_and_the_cursor() {
    let app =
        app("", r#"shell.bind("ctrl-g", function(line) line.text, line.cursor = "é" .. line.text:upper(), 2 end)"#);
    let mut terminal = prompt(&app);
    terminal.send("abc\x07-").reads("T$ éA-");
    assert_eq!(terminal.text(), "T$ éA-BC");
}

#[test]
fn a_sequence_may_accept_the_line() {
    let app =
        app("", r#"shell.bind("ctrl-x f5", function(line) line.text, line.accept = "show " .. line.text, true end)"#);
    let mut terminal = prompt(&app);
    terminal.send("word\x18\x1b[15~").shows(r"^\[word\]$").reads("T$ ");
    assert_eq!(terminal.text(), "T$ show word\n[word]\nT$");
    terminal.send("\x18ab").reads("T$ ab");
}

#[test]
fn letters_that_begin_a_sequence_can_still_be_typed() {
    let app = app("", r#"shell.bind("j k", function(line) line.text, line.cursor = "bound", 5 end)"#);
    prompt(&app).send("jam").reads("T$ jam").send("jk").reads("T$ bound");
}

#[test]
fn a_handler_may_print_and_ask() {
    let pick = r#"print("picking") line.text = line.text .. shell.select("Which?", { "red", "blue" }) line.cursor = #line.text"#;
    let app = app("", &format!("shell.bind('alt-p', function(line) {pick} end)"));
    let mut terminal = prompt(&app);
    terminal.send("show \x1bp").shows("blue").send(DOWN).send("\r").reads("T$ show blue");
    assert_eq!(terminal.text(), "picking\nWhich? blue\nT$ show blue");
}

#[test]
#[cfg_attr(windows, ignore = "a console gives no sign that the editor has the keys again")]
fn a_handler_that_fails_or_hangs_keeps_the_line() {
    let lua = r#"shell.bind("f1", function() error("no luck") end)
      shell.bind("f2", function() print("stuck") while true do end end)"#;
    let app = app("", lua);
    let mut terminal = prompt(&app);
    terminal.send("show a\x1bOP").shows("no luck").reads("T$ show a").send("\x1bOQ").shows("^stuck$");
    terminal.send(CTRL_C).until("the editor", |terminal| terminal.screen().bracketed_paste()).enter("b", r"^\[ab\]$");
}

#[test]
fn a_handler_may_hand_the_line_to_an_editor() {
    let edit = r#"shell.exec({ "sh", "-c", "printf 'edit: '; read more; echo show $more >draft" })
      line.text = io.lines("draft")()"#;
    let app = app("", &format!("shell.bind('ctrl-x ctrl-e', function(line) {edit} end)"));
    prompt(&app).send("\x18\x05").reads("edit: ").send("new\r").reads("T$ show new").enter("", r"^\[new\]$");
}

#[test]
fn a_letter_that_begins_a_sequence_is_seen_and_never_lost() {
    let lua = r#"shell.bind("j k", function(line) line.text, line.accept = line.text .. "!", true end)
      command { name = "jump", run = function() end }"#;
    let app = app("", lua);
    let mut terminal = prompt(&app);
    terminal.send("show raj").reads("T$ show raj").enter("", r"^\[raj\]$");
    terminal.enter(&format!("show aj{BACKSPACE}j{LEFT}b"), r"^\[abj\]$");
    terminal.send("j\t").reads("T$ jump ").send(CTRL_U);
    terminal.send("show jjk").shows(r"^\[j!\]$");
}

#[test]
fn a_cursor_at_the_end_follows_the_text_unless_it_is_set() {
    let lua = r#"shell.bind("f1", function(line) line.text = line.text .. "(" end)
      shell.bind("f2", function(line) line.text, line.cursor = line.text .. ")", line.cursor end)"#;
    let app = app("", lua);
    let mut terminal = prompt(&app);
    terminal.send("ab\x1bOP").reads("T$ ab(").send("\x1bOQ").shows(r"ab\(\)").send("-").reads("T$ ab(-");
}
