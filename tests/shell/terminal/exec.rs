//! Handing the terminal to a program.

use super::*;
use crate::support::system::by_system;

fn running(script: &str) -> App {
    going(&format!("print('status ' .. shell.exec({{ 'sh', '-c', [[{script}]] }}).status)"))
}

#[test]
fn a_program_gets_the_terminal_as_it_was_found() {
    let app = running(&format!("printf 'name: '; read name; {} echo hi $name; exit 3", by_system("test -t 1 &&", "")));
    prompt(&app).send("go\r").reads("name: ").enter(&format!("Ax{BACKSPACE}nn"), "^name: Ann\nhi Ann\nstatus 3$");
}

#[cfg(unix)]
#[test]
fn whatever_it_leaves_behind_is_put_right() {
    let app = going("shell.exec({ 'sh', '-c', 'stty raw -echo; printf half' })");
    let mut terminal = prompt(&app);
    terminal.enter("go", "^half$").enter("show a", "^half\nT\\$ show a\n\\[a\\]$");
    assert_exits(terminal.send(CTRL_D), 0);
    assert_exits(&mut Terminal::spawn(moonshell(&app).arg("go"), 24, 80), 0);
}

#[test]
#[cfg_attr(wine, ignore = "wine ends a program at Ctrl-C with status 0, which passes for success")]
fn ctrl_c_cancels_the_line_even_if_the_program_ignores_it() {
    for script in ["echo in; exec sleep 100", "trap '' INT TERM; echo in; sleep 100"] {
        let app = running(script);
        let mut terminal = prompt(&app);
        terminal.send("go; show later\r").shows("^in$").send(CTRL_C).reads("T$ ");
        assert_eq!(terminal.wrote("status") + terminal.wrote("[later]"), 0);
    }
}

#[cfg(unix)]
#[test]
fn a_program_that_reads_keys_keeps_ctrl_c_for_itself() {
    let app = running("stty -icanon; trap 'echo caught' INT; echo in; read line; read line; exit 0");
    app.write("app.lua", app.read("app.lua") + "shell.on('signal', function() io.open('heard', 'w'):close() end)");
    prompt(&app)
        .send("go\r")
        .shows("^in$")
        .send(CTRL_C)
        .shows("caught")
        .until("the shell's own SIGINT", |_| app.path("heard").exists())
        .send("\r\r")
        .shows("^status 0$")
        .reads("T$ ");
}

#[cfg(unix)]
#[test]
fn a_timeout_ends_the_program_and_its_children() {
    let app = running("(trap 'echo >ended; exit' TERM; while :; do sleep 1; done) & wait");
    let mut terminal =
        Terminal::spawn(&in_sh(&app, "$MOONSHELL app.lua --timeout 1s go; echo got $?; read line"), 24, 80);
    terminal.shows("^got 124$").until("the grandchild's end", |_| app.path("ended").exists());
}

#[cfg(unix)]
#[test]
fn the_last_program_of_a_pipe_has_the_terminal_and_gets_its_input_as_it_comes() {
    let app = going("print('first') shell.sleep(100)");
    let line = "go | sh sh -c 'read row; test -t 1 && echo got $row; read key </dev/tty; echo key $key'\r";
    prompt(&app).send(line).shows("^got first$").enter("k", "^key k$");
}

#[test]
fn the_command_that_feeds_a_program_can_still_ask() {
    let app = going("print('start') print('a ' .. shell.ask('One?')) print('b ' .. shell.ask('Two?'))");
    let mut terminal = prompt(&app);
    terminal.send("go | sh sort\r").reads("One? ").send("x\r").reads("Two? ").enter("y", "^a x\nb y\nstart$");
}

#[cfg(unix)]
#[test]
fn the_terminal_is_taken_back_from_a_shell_that_was_killed() {
    for line in ["sh sh -mc 'kill -9 $$'", "sh bash --norc -ic 'kill -9 $$' | count"] {
        let app = going("");
        prompt(&app).enter(&format!("{line}; show over"), r"^\[over\]$").enter("show alive", r"^\[alive\]$");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_the_environment_and_a_deleted_folder_come_through() {
    let app =
        going(r#"print(os.execute('rmdir "$PWD"; printf %s "$V" | od -An -tx1')) print(os.execute('ls; kill $$'))"#);
    let script = r#"mkdir gone; cd gone; V=$(printf '\351') $MOONSHELL ../app.lua go; read line"#;
    Terminal::spawn(&in_sh(&app, script), 24, 80).shows(r"^ e9\ntrue\s+exit\s+0\n(.*getcwd.*\n)?nil\s+signal\s+15$");
}

#[cfg(unix)]
#[test]
fn a_program_has_the_screen_though_the_shells_input_is_piped() {
    let app = going("print('before') os.execute('read row; test -t 1 && read key </dev/tty; echo $row $key')");
    let mut terminal = Terminal::spawn(&in_sh(&app, "echo piped | $MOONSHELL app.lua go; read line"), 24, 80);
    terminal.shows("^before$").send("k\r").shows("^piped k$");
}

#[test]
fn input_is_fed_and_a_missing_program_is_named() {
    let app = going("shell.exec({ 'cat' }, { input = 'fed\\n' }) assert(shell.exec({ 'no-such-program' }))");
    prompt(&app).enter("go", "(?s)^fed$.*no-such-program");
}
