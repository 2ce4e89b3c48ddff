//! `moonshell mcp`, for an app and for a server's socket.

mod arguments;
mod calls;
mod client;
#[cfg(unix)]
mod clients;
mod listing;
mod protocol;
mod questions;

use std::process::{Child, Stdio};

use client::{CURRENT, Client, REVISIONS, text};
use serde_json::{Value, json};

use crate::support::app::App;
use crate::support::eventually;

/// `held` writes the file `began`, waits until the test writes `go-on`, and writes `cleaned` however it ends.
const HELD: &str = r#"
function touch(name) io.open(name, "w"):close() end
command { name = "held", run = function()
  local _ <close> = setmetatable({}, { __close = function() touch("cleaned") end })
  touch("began")
  while not os.remove("go-on") do shell.sleep(0.01) end
  return "released"
end }
"#;

#[track_caller]
fn await_file(app: &App, name: &str) {
    eventually(name, || app.path(name).exists());
}

/// `moonshell serve app.lua s.sock`, until the test ends.
struct Server(Child);

impl Server {
    fn of(app: &App) -> Self {
        let mut command = app.command();
        command.args(["serve", "app.lua", "s.sock", "--reload", "auto"]).env("TOKEN", "hunter2");
        let server = Self(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        eventually("the server listens", || app.run(&["attach", "s.sock", "-c", ""]).status == Some(0));
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Runs `check` with a client of the app, and then with one of its server.
fn both_ways(lua: &str, options: &[&str], check: impl Fn(&App, Client)) {
    for target in ["app.lua", "s.sock"] {
        println!("with {target}");
        let app = App::new(lua);
        let _server = (target == "s.sock").then(|| Server::of(&app));
        check(&app, Client::start(&app, &[&[target], options].concat()));
    }
}
