//! Signals, job control and hang-ups.

use super::*;

#[cfg(unix)]
const EVERYWHERE: &str = r#"
command { name = "menu", run = function() return shell.select("Q?", { "first", "second" }) end }
command { name = "secret", run = function() shell.ask("Q?", { secret = true }) end }
command { name = "pager", run = function() shell.page(("row\n"):rep(99)) end }
command { name = "bar", run = function() local _ = shell.progress("working") hold() end }
command { name = "mouse", run = function()
  shell.terminal.raw({ mouse = true }, function(next_event) print("listening") next_event() end)
end }
"#;

/// Keys that lead to each state, and what shows that it is reached.
#[cfg(unix)]
const STATES: [(&str, &str); 8] = [
    ("half", "half"),
    ("half\x18", "half"),
    ("spin\r", "spinning"),
    ("menu\r", "second"),
    ("secret\r", r"Q\?"),
    ("pager\r", "^row$"),
    ("bar\r", "working"),
    ("mouse\r", "listening"),
];

#[cfg(unix)]
#[test]
fn sigterm_restores_the_terminal_from_every_state() {
    let app = app("history = false", EVERYWHERE);
    for (keys, sign) in STATES {
        let mut terminal = prompt(&app);
        assert_exits(terminal.send(keys).shows(sign).signal(libc::SIGTERM), 143);
    }
}

#[cfg(unix)]
#[test]
fn a_hang_up_ends_the_shell_from_every_state_even_under_nohup() {
    let app =
        app("history = false", &format!("{EVERYWHERE} shell.on('exit', function() io.open('left', 'w'):close() end)"));
    for (keys, sign) in STATES {
        assert_eq!(prompt(&app).send(keys).shows(sign).hang_up().ends().exit_code(), 129);
        std::fs::remove_file(app.path("left")).unwrap();
    }
    let mut terminal = prompt_of(&in_sh(&app, "trap '' HUP; exec $MOONSHELL app.lua"), 24, 80);
    terminal.signal(libc::SIGHUP).enter("show alive", r"^\[alive\]$");
    assert_eq!(terminal.hang_up().ends().exit_code(), 129);
}

#[cfg(unix)]
#[test]
fn sigterm_gets_through_a_terminal_that_takes_no_output() {
    let app = going("print('in') hold() if args[1] then shell.spawn(flood) else flood() end");
    app.write(
        "app.lua",
        app.read("app.lua")
            + "function flood() print(('x'):rep(1e5)) io.open('full', 'w'):close() while true do print('x') end end",
    );
    for line in ["go\r", "go later\r"] {
        let mut terminal = prompt(&app);
        terminal.send(line).shows("^in$");
        go_on(&app);
        crate::support::eventually("the flood", || std::fs::remove_file(app.path("full")).is_ok());
        terminal.signal(libc::SIGTERM);
        crate::support::eventually("the end", || terminal.has_ended());
    }
}

#[cfg(unix)]
#[test]
fn sigint_at_the_prompt_only_clears_the_line_and_scripts_hear_signals() {
    let app = app("", "shell.on('signal', function(name) print('got ' .. name) end)");
    let mut terminal = prompt(&app);
    terminal.send("half").reads("T$ half").signal(libc::SIGUSR1).shows("^got USR1$").reads("T$ half");
    terminal.signal(libc::SIGINT).shows("^got INT$").reads("T$ ").enter("show ok", r"^\[ok\]$");
}

#[cfg(unix)]
#[test]
fn ctrl_z_and_fg_keep_the_line_the_menu_and_the_command() {
    let app = app("", EVERYWHERE);
    // dash has no line editor, so the terminal's settings are as the stopped job leaves them.
    let mut terminal = Terminal::spawn(beside(&app, "/bin/sh").arg("-i").env("PS1", "sh> "), 60, 80);
    terminal.reads("sh> ").send("$MOONSHELL app.lua\r").reads("T$ ");
    let round_trip = |terminal: &mut Terminal| {
        terminal
            .send(CTRL_Z)
            .reads("sh> ")
            .until("a restored terminal", |terminal| terminal.leftovers().is_empty())
            .send("fg\r");
    };
    round_trip(terminal.send("show ac").send(LEFT).reads("T$ show a"));
    terminal.reads("T$ show a").enter("b", r"^\[abc\]$");
    round_trip(terminal.send("menu\r").shows("second").send(DOWN).shows("> second"));
    terminal.reads("Q? ").enter("", "^second$");
    round_trip(terminal.send("held\r").shows("holding"));
    go_on(&app);
    terminal.reads("T$ ").enter("show on", r"^\[on\]$");
}

#[test]
#[cfg_attr(wine, ignore = "wine cannot resize a console")]
fn a_resize_reaches_the_line_and_the_scripts() {
    let app =
        going("print(shell.terminal.size()) shell.on('resize', function() print('now', shell.terminal.size()) end)");
    let mut terminal = prompt(&app);
    terminal.enter("go", r"^80\s+24$").send("show abcdef").reads("T$ show abcdef");
    terminal.resize(30, 20).shows(r"^now\s+20\s+30$").reads("T$ show abcdef");
    terminal.send("ghijklmn").reads("mn").send(BACKSPACE.repeat(3)).reads("T$ show abcdefghijk");
    assert_eq!(terminal.text().matches("T$ show").count(), 1);
}

#[cfg(unix)]
#[test]
fn stopped_output_keeps_no_signal_waiting() {
    let app = going("print('ready') hold() print('unseen') shell.sleep(0.1) io.open('printed', 'w'):close() hold()");
    let mut terminal = prompt(&app);
    terminal.send("go\r").shows("ready").send("\x13");
    go_on(&app);
    terminal.until("a blocked write", |_| app.path("printed").exists());
    // The first stops nothing, since no shell is there to take the terminal back.
    terminal.signal(libc::SIGTSTP).pump(50);
    assert_eq!(terminal.signal(libc::SIGTERM).ends().exit_code(), 143);
}

#[cfg(unix)]
#[test]
fn ctrl_backslash_ends_the_shell_during_a_command_only() {
    let app = app("", "");
    assert_exits(prompt(&app).send("\x1cspin\r").shows("^spinning$").send("\x1c"), 131);
}
