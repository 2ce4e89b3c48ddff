//! Progress bars and spinners.

use super::*;

#[test]
fn output_flows_above_a_bar_which_leaves_nothing() {
    let app = going(
        "local bar = shell.progress('copying', 4) bar:inc(1) hold() print('step') bar:set(3) hold() bar:finish()",
    );
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("^copying .* 25% 1/4");
    go_on(&app);
    terminal.shows("^step\ncopying .* 75% 3/4");
    go_on(&app);
    assert_eq!(terminal.reads("T$ ").text(), "T$ go\nstep\nT$");
    assert!(!terminal.screen().hide_cursor());
}

#[test]
fn eight_rows_and_a_count_fit_a_narrow_terminal() {
    let app = going("local bars = {} for i = 1, 11 do bars[i] = shell.progress(i .. (' long'):rep(9), 5) end hold()");
    let mut terminal = prompt_of(&moonshell(&app), 24, 30);
    assert_eq!(terminal.send("go\r").shows("^8 long.*\nand 3 more$").text().lines().count(), 10);
    terminal.send(CTRL_C).reads("T$ ").lacks("long");
}

#[test]
fn a_spinner_turns_while_lua_is_busy() {
    let app = going("local _ = shell.progress('thinking') while true do end");
    prompt(&app).send("go\r").until("two frames", |terminal| terminal.wrote("⠹") > 0 && terminal.wrote("⠸") > 0);
}

#[test]
fn quick_work_is_never_drawn() {
    let app = going("shell.progress('blink', 1):finish() local _ = shell.progress('slow') hold()");
    assert_eq!(prompt(&app).send("go\r").shows("slow").wrote("blink"), 0);
}

#[test]
fn a_jobs_bar_stays_under_the_prompt() {
    let app = going("local _ = shell.progress('syncing', 2) hold()");
    let mut terminal = prompt(&app);
    terminal.send("go &\r").shows("^T\\$\nsyncing").send("half").reads("T$ half");
    go_on(&app);
    terminal.lacks("syncing").reads("T$ half");
}

#[test]
fn bars_go_to_standard_error_when_the_rest_is_redirected() {
    let app = going("local _ = shell.progress('working') print('result') hold()");
    let mut terminal = Terminal::spawn(&redirected(&app, "go >out </dev/null"), 24, 80);
    terminal.shows("^working");
    go_on(&app);
    assert_exits(&mut terminal, 0);
    assert_eq!((terminal.text().as_str(), app.read("out").as_str()), ("", "result\n"));
}
