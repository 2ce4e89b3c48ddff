//! Terminals that are tiny, dumb, colourless, or send what they should not.

use super::*;
use crate::support::system::by_system;

const GUIDED: &str = r#"
  print(shell.ask("Name?"), #shell.ask("Password?", { secret = true }), shell.confirm("Sure?"))
  print(shell.select("Kind?", { "red", { label = "green", disabled = "sold out" }, "blue" }))
  print(table.concat(shell.checkbox("More?", { { separator = "Sizes" }, "s", "m", "l" }), "+"))
"#;

#[test]
fn a_dumb_terminal_gets_everything_with_no_escape_code() {
    let app = going(GUIDED);
    let mut terminal = prompt_of(moonshell(&app).env("TERM", "dumb"), 40, 80);
    terminal.send("gox").reads("T$ gox").send(BACKSPACE).reads("T$ go").send("\r").reads("Name? ").send("Ann\r");
    terminal.reads("Password? ").send("hunter2\ry\r").shows(r"^Ann\s+7\s+true$").shows(r"^  3\) blue$");
    terminal.send("2\r").shows("^green: sold out$").send("3\r").shows("^blue$").enter("1, L", r"^s\+l$");
    terminal.send("spin\r").shows("spinning").send(CTRL_C).reads("T$ ").enter("show 'a\rb'", r"^b\]$");
    assert_exits(terminal.send(CTRL_D), 0);
    assert_eq!(terminal.wrote("hunter2"), 0);
    assert!(!PASSES_CODES_ON || terminal.wrote("\x1b") == 0);
}

#[cfg(unix)]
#[test]
fn no_color_leaves_out_every_style() {
    let app = going("return shell.select('Kind?', { 'red' })");
    let mut terminal = prompt_of(moonshell(&app).env("NO_COLOR", "1"), 24, 80);
    terminal.send("go 'a' 5\r").shows("> red").enter("", "^red$").send("s\t").shows("Brackets words");
    assert!(!regex::bytes::Regex::new(r"\x1b\[[0-9;]*m").unwrap().is_match(&terminal.raw));
}

#[test]
fn ten_columns_or_none_are_enough() {
    let app = going(
        "local _ = shell.progress('a long label', 3) return shell.select('Which of these?', { 'something long', 'b' })",
    );
    // A console always has a size.
    for &(rows, columns) in by_system::<&[_]>(&[(24, 10), (0, 0)], &[(24, 10)]) {
        let mut terminal = prompt_of(&moonshell(&app), rows, columns);
        terminal.send("s\t").shows("^spin").enter("how 123456", r"^\[123456\]$");
        terminal.send("go\r").shows("^> somet").shows("^a l").enter(DOWN, "^b$");
    }
}

#[cfg(unix)]
#[test]
fn one_cell_is_survived() {
    let app = going("shell.page(('日本\\n'):rep(9)) shell.select('Q?', { 'a' }) io.open('done', 'w'):close()");
    let mut terminal = Terminal::spawn(&moonshell(&app), 2, 2);
    terminal.until("the prompt", |terminal| terminal.screen().bracketed_paste());
    terminal.resize(2, 2).send("s\t\x15go\r q\rexit 5\r");
    assert_exits(&mut terminal, 5);
    assert!(app.path("done").exists());
}

#[cfg(unix)]
#[test]
fn bytes_that_are_not_utf8_cost_a_warning() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal
        .send("show a")
        .reads("T$ show a")
        .send(b"\xff")
        .shows("not UTF-8")
        .reads("T$ show a")
        .enter("b", r"^\[ab\]$");
}

#[test]
fn with_output_redirected_there_is_no_prompt_but_questions_work() {
    let app = going("print(shell.ask('Name?'), shell.select('Kind?', { 'red', 'blue' }))");
    let mut terminal = Terminal::spawn(&redirected(&app, "go >out"), 24, 80);
    terminal.reads("Name? ").send(format!("An{LEFT}n\r")).shows("blue").send(DOWN).send("\r");
    assert_exits(&mut terminal, 0);
    assert_eq!(app.read("out"), "Ann\tblue\n");

    let mut terminal = Terminal::spawn(&redirected(&app, ">out"), 24, 80);
    assert_exits(terminal.send("show a\r").send(by_system(CTRL_D, "exit\r")), 0);
    assert_eq!(app.read("out"), "[a]\n");
}

#[test]
#[cfg_attr(wine, ignore = "wine's cmd runs the programs of a pipe one after the other")]
fn a_typo_does_not_end_a_typed_run_whose_output_is_redirected() {
    let app = app("", "");
    let mut terminal = Terminal::spawn(&redirected(&app, "| cat"), 24, 80);
    terminal.send("nope\r").shows("unknown command").send("show a\r").shows(r"^\[a\]$");
}
