//! Timeouts and Ctrl-C, at each stage of a request.

use std::io::Read;
use std::net::TcpListener;

use super::server::Server;
use super::{app, go};
use crate::support::app::App;
use crate::support::eventually;
use crate::support::terminal::{CTRL_C, Terminal};

fn start(app: &App) -> Terminal {
    let mut terminal = Terminal::spawn(app.command().arg("app.lua"), 24, 80);
    terminal.reads("T$ ").send("go\r");
    terminal
}

/// Where the system does not list threads, there are none to count.
fn has_request_thread(terminal: &Terminal) -> bool {
    let mut threads =
        std::fs::read_dir(format!("/proc/{}/task", terminal.process_id())).into_iter().flatten().flatten();
    threads.any(|thread| std::fs::read_to_string(thread.path().join("comm")).is_ok_and(|name| name == "http\n"))
}

fn interrupt(terminal: &mut Terminal) {
    terminal.send(CTRL_C).reads("T$ ");
    eventually("the request's thread ends", || !has_request_thread(terminal));
}

#[test]
fn a_silent_server_times_out_while_other_tasks_run() {
    go(&Server::new(|_, _| Ok(())), "shell.spawn(print, 'meanwhile') return http.get(url, { timeout = '200ms' })")
        .after("meanwhile\n")
        .fails(124, "timed out after 200ms");
}

#[test]
fn ctrl_c_ends_a_download_and_keeps_the_old_file() {
    let server = Server::new(|_, peer| peer.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 10\r\n\r\nhello"));
    let app = app(&server, "http.get(url, { output = 'out/big.bin', timeout = '1h' })");
    app.write("out/big.bin", "old");
    let mut terminal = start(&app);
    interrupt(terminal.shows("big.bin.*5"));
    terminal.lacks("big.bin");
    eventually("the connection closes", || server.closed() == 1);
    assert_eq!((app.read("out/big.bin"), app.path("out").read_dir().unwrap().count()), ("old".into(), 1));
}

#[test]
fn ctrl_c_ends_a_handshake() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let app =
        App::going(&format!("shell.http.get('https://{}', {{ timeout = '1h' }})", listener.local_addr().unwrap()));
    let mut terminal = start(&app);
    let mut client = listener.accept().unwrap().0;
    client.read_exact(&mut [0]).unwrap();
    interrupt(&mut terminal);
    client.read_to_end(&mut Vec::new()).unwrap();
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_a_connect() {
    // Linux ignores new connections while a listener's queue is full.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    rustix::net::listen(&listener, 0).unwrap();
    let _queued = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let app = App::going(&format!("shell.http.get('http://{}', {{ timeout = '1h' }})", listener.local_addr().unwrap()));
    let mut terminal = start(&app);
    interrupt(terminal.until("a request", |terminal| has_request_thread(terminal)));
}
