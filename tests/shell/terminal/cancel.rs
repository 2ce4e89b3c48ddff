//! Ctrl-C while a command runs.

use super::*;

#[test]
fn it_stops_the_command_its_line_and_what_was_pasted_behind() {
    let app = app("", "");
    let mut terminal = prompt(&app);
    terminal.send("spin; show later\rshow pasted\r").shows("^spinning$").send(CTRL_C).reads("T$ ");
    terminal.enter("show ok", r"^\[ok\]$");
    assert_eq!(terminal.wrote("[later]") + terminal.wrote("[pasted]"), 0);
}

#[test]
fn it_gets_through_a_flood_of_output() {
    let app = going("while true do print('again') end");
    prompt(&app).send("go\r").shows("^again$").send(CTRL_C).reads("T$ ").enter("show ok", r"^\[ok\]$");
}

#[cfg(unix)]
#[test]
fn it_stops_the_loop_that_calls_a_one_shot_run() {
    for wait in ["shell.sleep(100)", "shell.ask('Name?')", "os.execute('echo Name?; exec sleep 100')"] {
        let say = if wait.contains("Name") { "" } else { "print('Name?')" };
        let app = going(&format!(
            "local _ <close> = setmetatable({{}}, {{ __close = function() print('tidy') end }}) {say} {wait}"
        ));
        let mut bash = app.program("bash");
        bash.args(["-c", "\"$0\" app.lua go; echo went on", env!("CARGO_BIN_EXE_moonshell")]);
        let mut terminal = Terminal::spawn(&bash, 24, 80);
        assert_interrupted(terminal.shows("^Name").send(CTRL_C).shows("tidy"));
    }
}

#[cfg(unix)]
fn assert_interrupted(terminal: &mut Terminal) {
    assert_eq!(terminal.ends().signal(), Some("Interrupt"), "{}", terminal.text());
    assert_eq!(terminal.leftovers(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_one_shot_run_dies_of_it() {
    let app = app("", "");
    assert_interrupted(Terminal::spawn(moonshell(&app).arg("spin"), 24, 80).shows("^spinning$").send(CTRL_C));
}

#[test]
fn it_leaves_any_question_and_runs_the_cleanup() {
    for question in ["ask('Q?')", "ask('Q?', { secret = true })", "confirm('Q?')", "select('Q?', { 'item' })"] {
        let guard = "local _ <close> = setmetatable({}, { __close = function() print('tidy') end })";
        let app = going(&format!("{guard} shell.{question} print('answered')"));
        let mut terminal = prompt(&app);
        terminal.send("go\r").shows(r"^Q\?").send(CTRL_C).shows("^tidy$").reads("T$ ");
        assert!(!terminal.text().contains("answered") && !terminal.text().contains("item"), "{}", terminal.text());
    }
}

#[test]
fn a_timeout_withdraws_a_question() {
    for question in ["ask('Q?')", "select('Q?', { 'item' })", "page(('row\\n'):rep(99))"] {
        let app = going(&format!("shell.{question}"));
        assert_exits(&mut Terminal::spawn(moonshell(&app).args(["--timeout", "300ms", "go"]), 24, 80), 124);
    }
}

#[test]
fn stuck_lua_is_left_behind_with_the_terminal_restored() {
    let app = going("print('searching') string.find(('a'):rep(5000), ('a-'):rep(30) .. 'b')");
    let mut terminal = prompt(&app);
    // A Ctrl-C that comes just before the search cancels in the usual way.
    terminal.until("the exit", |terminal| {
        if terminal.typed() == "T$ " {
            let before = terminal.wrote("searching");
            terminal.send("go\r").until("the command", |terminal| terminal.wrote("searching") > before);
        }
        terminal.pump(20);
        terminal.send(CTRL_C).pump(20);
        terminal.has_ended()
    });
    assert_exits(&mut terminal, 130);
}
