//! `shell.http`, against servers that each test starts on the loopback address. The binary's environment is clean, so
//! it has no proxy but those that a test names.

mod bodies;
mod fakes;
mod proxies;
mod redirects;
mod requests;
mod server;
mod stopping;
mod tls;

use crate::support::app::App;
use crate::support::ran::Ran;
use server::Server;

/// An app whose command `go` is `body`, with the server's address in `url`.
fn app(server: &Server, body: &str) -> App {
    App::going(&format!("local url, http = '{}', shell.http {body}", server.url))
}

fn go(server: &Server, body: &str) -> Ran {
    app(server, body).line("go")
}

fn go_with(app: &App, variables: &[(&str, &str)]) -> Ran {
    Ran::of(app.command().envs(variables.iter().copied()).args(["app.lua", "go"]), b"")
}
