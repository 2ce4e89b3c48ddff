//! The shell on a real pseudo-terminal.

mod async_host;
mod bindings;
mod cancel;
mod completion;
#[cfg(windows)]
mod console;
mod editing;
mod escape;
mod exec;
mod extremes;
mod history;
#[cfg(unix)]
mod host;
mod logs;
mod menus;
mod more;
mod odd_terminals;
mod pager;
#[cfg(unix)]
mod pastes;
mod progress;
mod questions;
mod raw;
mod raw_text;
mod reload;
mod settings;
mod signals;
mod streams;
mod tour;

use std::process::Command;

use crate::support::app::App;
use crate::support::terminal::*;

/// `hold` waits until the test writes the file `go-on`, which gives the test its turn without a clock.
const BASICS: &str = r#"
function hold() while not os.remove("go-on") do shell.sleep(0.01) end end
command { name = "show", description = "Brackets words", params = { "words..." }, run = function(args)
  print("[" .. table.concat(args.words, "][") .. "]")
end }
command { name = "spin", run = function() print("spinning") while true do end end }
command { name = "held", run = function() print("holding") hold() end }
"#;

fn source(settings: &str, lua: &str) -> String {
    format!("app {{ name = \"T\", {settings} }}{BASICS}{lua}\n")
}

fn app(settings: &str, lua: &str) -> App {
    App::new(&source(settings, lua))
}

/// An app whose command `go` runs `body`.
fn going(body: &str) -> App {
    app("", &format!("command {{ name = 'go', params = {{ 'words...' }}, run = function(args)\n{body}\nend }}"))
}

fn go_on(app: &App) {
    app.write("go-on", "");
}

/// The binary with the app, in the app's folder and environment.
fn moonshell(app: &App) -> Command {
    let mut command = app.command();
    command.arg("app.lua");
    command
}

/// A program beside the binary, whose path it finds in `$MOONSHELL`.
fn beside(app: &App, program: impl AsRef<std::ffi::OsStr>) -> Command {
    let (model, mut command) = (app.command(), Command::new(program));
    command.env_clear().envs(model.get_envs().filter_map(|(name, value)| Some((name, value?))));
    command.env("MOONSHELL", model.get_program()).current_dir(model.get_current_dir().unwrap());
    command
}

/// The binary with the app, started by the system's shell. `rest` has arguments, and redirections as Unix writes them.
fn redirected(app: &App, rest: &str) -> Command {
    if cfg!(unix) {
        return in_sh(app, &format!("exec $MOONSHELL app.lua {rest}"));
    }
    let rest = rest.replace("/dev/null", "NUL").replace("/dev/tty", "CON");
    let mut command = beside(app, "cmd.exe");
    command.args(["/d", "/c", "moonshell", "app.lua"]).args(rest.split(' '));
    command
}

fn in_sh(app: &App, script: &str) -> Command {
    let mut command = beside(app, "/bin/sh");
    command.args(["-c", script]);
    command
}

#[track_caller]
fn prompt_of(command: &Command, rows: u16, columns: u16) -> Terminal {
    let mut terminal = Terminal::spawn(command, rows, columns);
    terminal.reads("T$ ");
    terminal
}

#[track_caller]
fn prompt(app: &App) -> Terminal {
    prompt_of(&moonshell(app), 24, 80)
}

#[track_caller]
fn assert_exits(terminal: &mut Terminal, status: u32) {
    assert_eq!(terminal.ends().exit_code(), status, "{}", terminal.text());
    assert_eq!(terminal.leftovers(), [""; 0]);
}
