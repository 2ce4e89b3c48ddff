//! The server over a real socket, and `attach` through pipes and on a terminal.

mod attach;
mod client;
mod faults;
mod hosts;
mod launch;
mod limits;
#[cfg(windows)]
mod named_pipe;
mod prompt;
mod protocol;
mod serve;
mod session_options;
mod sessions;

use std::fs::File;
use std::process::{Child, Command, Stdio};

use client::Client;
use serde_json::{Value, json};

use crate::support::app::App;
use crate::support::ran::Ran;
use crate::support::terminal::*;
use crate::support::{eventually, socket};

/// `held` waits until the test writes the file `go-on`, and writes `cleaned` however it ends.
const COMMANDS: &str = r#"
function hold() while not os.remove("go-on") do shell.sleep(0.01) end end
function touch(name) io.open(name, "w"):close() end
command { name = "held", run = function()
  local _ <close> = setmetatable({}, { __close = function() touch("cleaned") end })
  print("holding")
  hold()
end }
command { name = "spin", run = function() print("spinning") while true do end end }
command { name = "stick", run = function() print("sticking") string.find(("a"):rep(5000), ("a-"):rep(20) .. "b") end }
command { name = "flood", run = function() while true do shell.state.rows = (shell.state.rows or 0) + 1 print(("x"):rep(999)) end end }
command { name = "bump", run = function() shell.state.n = (shell.state.n or 0) + 1 return shell.state.n end }
"#;

fn app(lua: &str) -> App {
    App::with(&format!("{COMMANDS}{lua}"))
}

/// A command `go` whose handler is `body`.
fn go(body: &str) -> String {
    format!("command {{ name = 'go', params = {{ 'words...' }}, run = function(args, opts, input)\n{body}\nend }}\n")
}

/// A process that ends with the test.
struct Running(Child);

impl Running {
    #[cfg(unix)]
    fn signal(&self, signal: i32) {
        // SAFETY: `kill` has no preconditions.
        assert_eq!(unsafe { libc::kill(self.0.id() as i32, signal) }, 0);
    }

    #[track_caller]
    fn ends(&mut self) -> Option<i32> {
        eventually("the process ends", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Starts `command` with its output in the app's files `NAME.out` and `NAME.err`.
fn start(app: &App, name: &str, command: &mut Command) -> Running {
    let file = |stream| File::create(app.path(&format!("{name}.{stream}"))).unwrap();
    Running(command.stdin(Stdio::null()).stdout(file("out")).stderr(file("err")).spawn().unwrap())
}

#[track_caller]
fn await_socket(app: &App, name: &str) {
    eventually("a server listens", || socket::connect(&app.path(name)).is_ok());
}

fn has_socket(app: &App, name: &str) -> bool {
    socket::exists(&app.path(name))
}

/// `moonshell serve app.lua s.sock`.
struct Server {
    process: Running,
    app: App,
}

impl Server {
    fn new(lua: &str) -> Self {
        Self::of(app(lua), &[])
    }

    fn of(app: App, options: &[&str]) -> Self {
        let process = start(&app, "server", app.command().args(["serve", "app.lua", "s.sock"]).args(options));
        await_socket(&app, "s.sock");
        Self { process, app }
    }

    fn client(&self) -> Client {
        Client::connect(&self.app.path("s.sock"))
    }

    fn attaching(&self, words: &[&str]) -> Command {
        let mut command = self.app.command();
        command.args(["attach", "s.sock"]).args(words);
        command
    }

    fn attach(&self, words: &[&str]) -> Ran {
        Ran::of(&mut self.attaching(words), b"")
    }

    #[track_caller]
    fn prompt(&self) -> Terminal {
        let mut terminal = Terminal::spawn(&self.attaching(&[]), 24, 80);
        terminal.reads("T$ ");
        terminal
    }

    #[track_caller]
    fn await_file(&self, name: &str) {
        eventually(name, || self.app.path(name).exists());
    }
}
