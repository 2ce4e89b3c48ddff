//! Questions that take a line of text.

use super::*;

#[test]
fn an_answer_is_edited_completed_or_left_to_the_default() {
    let app = going("return shell.ask('City?', { default = 'Oslo', complete = { 'New York', 'Nice' } })");
    let mut terminal = prompt(&app);
    terminal.send("go\r").reads("City? [Oslo] ").enter("", "^Oslo$");
    terminal.send("go\r").reads("City? [Oslo] ").send("N\t").shows("^New York  Nice$").enter("e\t", "^New York$");
    terminal.send("go\r").reads("City? [Oslo] ").send(UP).reads("City? [Oslo] New York").enter("'s", "^New York's$");
    terminal.send(UP).reads("T$ go");
}

#[test]
fn a_refused_answer_is_asked_for_again() {
    let app =
        going("return 2 * shell.ask('Number?', { parse = function(text) return tonumber(text), 'not a number' end })");
    prompt(&app).send("go\r").reads("Number? ").send("x\r").shows("not a number").reads("Number? ").enter("21", "^42$");
}

#[test]
fn a_secret_is_never_shown_or_kept() {
    let app = going("return #shell.ask('Password?', { secret = true }) .. ' long'");
    let mut terminal = prompt(&app);
    terminal.send("go\r").reads("Password? ").enter(&format!("hunter{CTRL_U}hunter22{BACKSPACE}"), "^7 long$");
    terminal.enter("go\rhunter", "^6 long$").send("\x19!").reads("T$ !");
    assert_eq!(terminal.wrote("hunter"), 0);
}

#[test]
fn confirm_insists_on_yes_or_no() {
    let app = going("print(shell.confirm('Sure?'), shell.confirm('Really?', { default = true }))");
    let mut terminal = prompt(&app);
    terminal.send("go\r").reads("Sure? [y/n] ").send("\r").shows("Answer y or n").send("No\r").reads("Really? [Y/n] ");
    terminal.enter("", r"^false\s+true$");
}

#[test]
fn keys_typed_ahead_pass_through_every_kind_of_question() {
    let app = going("print(shell.ask('A?'), shell.select('B?', { 'x', 'y' }), shell.ask('C?'), shell.confirm('D?'))");
    let mut terminal = prompt(&app);
    terminal.send(format!("go\rone\r{DOWN}\rtwo\ry\rshow next\rsho")).shows(r"^\[next\]$").reads("T$ sho");
    let expected = "T$ go\nA? one\nB? y\nC? two\nD? [y/n] y\none     y       two     true\nT$ show next\n[next]\n";
    assert!(terminal.text().starts_with(expected), "{}", terminal.text());
}

#[test]
fn io_read_goes_on_from_what_was_written() {
    let app = going("io.write('Your name: ') print('hi ' .. tostring(io.read()))");
    let mut terminal = prompt(&app);
    terminal.send("go\r").reads("Your name: ").enter("Ann", "^T\\$ go\nYour name: Ann\nhi Ann$");
    terminal.send("go\r").reads("Your name: ").send(CTRL_D).shows("^hi nil$").reads("T$ ");
}

#[test]
fn a_log_appears_above_a_question() {
    for question in ["ask('Q?')", "confirm('Q?')", "select('Q?', { 'yes' })"] {
        let app = going(&format!("shell.after(0, function() hold() print('aside') end) shell.{question}"));
        let mut terminal = prompt(&app);
        terminal.send("go\r").shows(r"^Q\?").send("y").shows(r"^Q\?.* y$");
        go_on(&app);
        terminal.shows("^T\\$ go\naside\nQ\\?.* y$");
    }
}

#[test]
fn the_error_of_a_timeout_comes_after_the_question() {
    for question in ["ask('Q?')", "ask('Q?', { secret = true })", "confirm('Q?')", "select('Q?', { 'yes' })"] {
        let app = going(&format!("shell.{question}"));
        let time_to_draw = if cfg!(wine) { "3s" } else { "300ms" };
        let mut terminal = prompt_of(moonshell(&app).args(["--timeout", time_to_draw]), 24, 80);
        terminal.enter("go", "\\AT\\$ go\nQ\\?.*\n.*timed out");
    }
}

#[test]
fn a_secret_is_not_echoed_when_the_output_is_redirected() {
    let app = going("return #shell.ask('Password:', { secret = true }) .. shell.select('Pick', { 'aa', 'bb' })");
    for streams in ["2>&1 | cat", "2>errors", "</dev/tty 2>/dev/null | cat"] {
        let mut terminal = Terminal::spawn(&redirected(&app, &format!("go {streams}")), 24, 80);
        terminal.shows("^Password:").send("hunter2\r").shows("bb").send("\r").shows("^7aa$").ends();
        assert_eq!((terminal.wrote("hunter2"), terminal.leftovers()), (0, vec![]), "{streams}");
    }
}
