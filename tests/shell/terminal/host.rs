//! The prompt inside a host that has signal handlers of its own. The host is this test program, started again.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use moonshell::Shell;
use tokio::signal::unix::{SignalKind, signal};

use super::*;

const COMMANDS: &str = r#"
command { name = "listen", run = function() host.listen() print("listening") end }
command { name = "later", run = function() shell.after(0, function() hold() host.listen() print("listening") end) print("set") end }
command { name = "heard", run = function(args) print("heard " .. host.heard()) end }
command { name = "quit", run = function() shell.terminal.raw({ mouse = true }, function() host.quit() end) end }
"#;

/// Runs the calling test again on a terminal, where this function is the host and does not return.
fn hosted(listens_at_once: bool) -> (App, Terminal) {
    if std::env::var_os("BE_THE_HOST").is_some() {
        be_the_host(listens_at_once);
    }
    let app = app("", COMMANDS);
    let mut command = beside(&app, std::env::current_exe().unwrap());
    command.env("BE_THE_HOST", "1").args([
        "--exact",
        std::thread::current().name().unwrap(),
        "--nocapture",
        "--test-threads=2",
    ]);
    let terminal = prompt_of(&command, 40, 80);
    (app, terminal)
}

fn be_the_host(listens_at_once: bool) -> ! {
    let (runtime, heard) = (tokio::runtime::Runtime::new().unwrap(), Arc::new(AtomicUsize::new(0)));
    let (handle, count) = (runtime.handle().clone(), heard.clone());
    let listen = move |()| {
        let (_entered, count) = (handle.enter(), count.clone());
        let mut interrupts = signal(SignalKind::interrupt()).unwrap();
        handle.spawn(async move {
            while interrupts.recv().await.is_some() {
                std::fs::write(format!("heard-{}", count.fetch_add(1, Ordering::SeqCst) + 1), "").unwrap();
            }
        });
        Ok(())
    };
    if listens_at_once {
        listen(()).unwrap();
    }
    let builder = Shell::builder().app("app.lua").reload(moonshell::Reload::Auto).function("listen", listen);
    let builder = builder.function("heard", move |()| Ok(heard.load(Ordering::SeqCst)));
    let builder = builder.function("quit", |()| -> Result<(), _> { std::process::exit(9) });
    println!();
    let status = builder.build().unwrap().run().unwrap();
    println!("the shell is over");
    std::io::stdin().read_line(&mut String::new()).unwrap();
    std::process::exit(status);
}

/// The host hears what `kill` sends, and neither a typed Ctrl-C nor the editor being woken.
fn assert_shares_sigint(app: &App, terminal: &mut Terminal) {
    let hears = |terminal: &mut Terminal, count| {
        terminal.signal(libc::SIGINT).until("the host's handler", |_| app.path(&format!("heard-{count}")).exists());
    };
    hears(terminal.send("half").reads("T$ half"), 1);
    terminal.resize(41, 80).reads("T$ half").send(CTRL_C).reads("T$ ");
    hears(terminal.send("spin\r").shows("^spinning$"), 2);
    terminal.send(CTRL_C).reads("T$ ").enter("heard", "^heard 2$");
    hears(terminal.send(CTRL_D).shows("the shell is over"), 3);
    terminal.send(CTRL_C).until("the host's handler", |_| app.path("heard-4").exists());
    assert_exits(terminal.send("\r"), 0);
}

#[test]
fn a_handler_from_before_the_shell_keeps_working() {
    let (app, mut terminal) = hosted(true);
    assert_shares_sigint(&app, &mut terminal);
}

#[test]
fn a_handler_from_during_a_command_keeps_working() {
    let (app, mut terminal) = hosted(false);
    assert_shares_sigint(&app, terminal.enter("listen", "^listening$"));
}

#[test]
fn a_handler_from_during_the_prompt_keeps_working() {
    let (app, mut terminal) = hosted(false);
    terminal.enter("later", "^set$");
    go_on(&app);
    assert_shares_sigint(&app, terminal.shows("^listening$"));
}

#[test]
fn sigterm_ends_a_host_with_no_handler_once_the_terminal_is_restored() {
    let (_app, mut terminal) = hosted(false);
    assert_eq!(terminal.signal(libc::SIGTERM).ends().signal(), Some("Terminated"));
    assert_eq!(terminal.leftovers(), [""; 0]);
}

#[test]
fn a_host_that_exits_under_the_shell_leaves_the_terminal_restored() {
    let (_app, mut terminal) = hosted(false);
    assert_exits(terminal.send("quit\r"), 9);
}

#[test]
fn ctrl_c_gets_through_while_a_handler_of_the_host_is_running() {
    extern "C" fn stall(_: i32) {
        // SAFETY: both calls are allowed in a signal handler.
        unsafe {
            libc::mkdir(c"stalled".as_ptr(), 0o700);
            libc::sleep(u32::MAX);
        }
    }
    if std::env::var_os("BE_THE_HOST").is_some() {
        // SAFETY: the function has the signature of a handler.
        unsafe { libc::signal(libc::SIGINT, stall as *const () as usize) };
    }
    let (app, mut terminal) = hosted(false);
    terminal.send("spin\r").shows("^spinning$").signal(libc::SIGINT);
    terminal.until("the host's handler", |_| app.path("stalled").exists()).send(CTRL_C).shows("^cancelled$");
}
