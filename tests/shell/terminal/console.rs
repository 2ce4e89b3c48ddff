//! What a Windows console has of its own: modes, code pages, Ctrl-Break and a window that closes.

use std::io::{stdin, stdout};
use std::os::windows::io::AsRawHandle;

use windows_sys::Win32::System::Console::{self as console, CTRL_BREAK_EVENT};

use super::*;
use crate::support::eventually;

const COMMANDS: &str = r#"
command { name = "menu", run = function() return shell.select("Q?", { "first", "second" }) end }
command { name = "secret", run = function() shell.ask("Q?", { secret = true }) end }
command { name = "pager", run = function() shell.page(("row\n"):rep(99)) end }
shell.on("exit", function() io.open("left", "w"):close() end)
"#;

/// Keys that lead to each state, and what shows that it is reached.
const STATES: [(&str, &str); 6] = [
    ("half", "half"),
    ("half\x18", "half"),
    ("spin\r", "spinning"),
    ("menu\r", "second"),
    ("secret\r", r"Q\?"),
    ("pager\r", "^row$"),
];

/// Only a process on the console can see its modes, so the calling test runs again there, and starts the shell.
fn on_console(app: impl FnOnce() -> App, start: fn() -> Command) -> (App, Terminal) {
    if std::env::var_os("BE_THE_CALLER").is_some() {
        be_the_caller(start());
    }
    let app = app();
    let mut command = beside(&app, std::env::current_exe().unwrap());
    let thread = std::thread::current();
    command.env("BE_THE_CALLER", "1").args(["--exact", thread.name().unwrap(), "--nocapture", "--test-threads=2"]);
    let terminal = prompt_of(&command, 40, 80);
    (app, terminal)
}

fn called() -> (App, Terminal) {
    on_console(|| app("", COMMANDS), binary)
}

fn binary() -> Command {
    let mut command = Command::new(std::env::var_os("MOONSHELL").unwrap());
    command.arg("app.lua");
    command
}

/// Presses Ctrl-Break when the file `break` appears, and writes the outcome to `ended`.
fn be_the_caller(mut shell: Command) -> ! {
    extern "system" fn survive(_: u32) -> i32 {
        1
    }
    // SAFETY: the handler has the right signature. Code page 437 has hardly any of the tests' letters.
    unsafe {
        console::SetConsoleCtrlHandler(Some(survive), 1);
        console::SetConsoleCP(437);
        console::SetConsoleOutputCP(437);
    }
    let found = modes();
    let mut shell = shell.spawn().unwrap();
    eventually("the end", || {
        if std::fs::remove_file("break").is_ok() {
            // SAFETY: the call has no preconditions, and only the shell shares this console.
            unsafe { console::GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, 0) };
        }
        shell.try_wait().unwrap().is_some()
    });
    let state = if modes() == found { "restored".to_owned() } else { format!("{found:x?} became {:x?}", modes()) };
    std::fs::write("ended", format!("{} {state}", shell.wait().unwrap().code().unwrap())).unwrap();
    std::process::exit(0)
}

fn modes() -> [u32; 4] {
    let (mut input, mut output) = (0, 0);
    // SAFETY: the pointers are to numbers.
    unsafe {
        assert_ne!(console::GetConsoleMode(stdin().as_raw_handle(), &mut input), 0);
        assert_ne!(console::GetConsoleMode(stdout().as_raw_handle(), &mut output), 0);
        [input, output, console::GetConsoleCP(), console::GetConsoleOutputCP()]
    }
}

#[track_caller]
fn assert_restored(app: &App, terminal: &mut Terminal, status: i32) {
    assert_exits(terminal, 0);
    assert_eq!(app.read("ended"), format!("{status} restored"));
}

#[test]
fn any_language_passes_whatever_the_code_page_and_the_modes_come_back() {
    let (app, mut terminal) = called();
    terminal.enter("show żółw яд", r"^\[żółw\]\[яд\]$").send("menu\r").shows("second").enter(DOWN, "^second$");
    assert_restored(&app, terminal.send("exit 3\r"), 3);
}

#[test]
#[cfg_attr(wine, ignore = "wine sends no Ctrl-Break")]
fn ctrl_break_ends_the_shell_in_good_order_from_every_state() {
    for (keys, sign) in STATES {
        let (app, mut terminal) = called();
        terminal.send(keys).shows(sign);
        app.write("break", "");
        assert_restored(&app, &mut terminal, 131);
        assert!(app.path("left").exists());
    }
}

#[test]
#[cfg_attr(wine, ignore = "wine calls no TLS callback as a program exits")]
fn the_modes_come_back_when_a_host_exits_under_the_front() {
    if std::env::var_os("BE_THE_HOST").is_some() {
        let builder = moonshell::Shell::builder().app("app.lua");
        let builder = builder.function("quit", |()| -> Result<(), _> { std::process::exit(9) });
        println!();
        builder.build().unwrap().run().unwrap();
    }
    let host = || {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(std::env::args_os().skip(1)).env("BE_THE_HOST", "1");
        command
    };
    let (app, mut terminal) = on_console(|| going("host.quit()"), host);
    assert_restored(&app, terminal.send("go\r"), 9);
}

#[test]
#[cfg_attr(wine, ignore = "wine does not tell a program that its console closes")]
fn a_closed_window_runs_the_exit_hooks_and_keeps_the_history() {
    let app = app("", COMMANDS);
    prompt(&app).send("spin\r").shows("^spinning$").hang_up().ends();
    assert!(app.path("left").exists());
    prompt(&app).send(UP).reads("T$ spin");
}

#[test]
fn ctrl_z_is_refused_and_the_line_stays() {
    let app = app("", "");
    prompt(&app).send("show a").send(CTRL_Z).shows("cannot suspend").reads("T$ show a").enter("b", r"^\[ab\]$");
}
