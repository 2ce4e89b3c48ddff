//! Many small requests to a server on the loopback address, beside Python's urllib3.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::contender::moonshell;
use crate::measure::{figure, medians, scratch, write};

const REQUESTS: usize = 1000;

const PEER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/urllib3_requests.py");

/// Like the peer, it times itself, so that neither is charged for its start.
const APP: &str = "
  command { name = 'ask', params = { 'url', 'count', 'limit' }, run = function(args)
    local numbers = {} for i = 1, tonumber(args.count) do numbers[i] = i end
    local began = shell.time.now()
    shell.parallel(numbers, function(n)
      assert(shell.http.get(args.url .. '/' .. n, { check = true }):json().ok)
    end, { limit = tonumber(args.limit) })
    print((shell.time.now() - began) * 1000)
  end }";

static CONNECTIONS: AtomicUsize = AtomicUsize::new(0);

fn answer_all(mut stream: &TcpStream) {
    for _ in BufReader::new(stream).lines().map_while(Result::ok).filter(String::is_empty) {
        _ = stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 11\r\n\r\n{\"ok\":true}");
    }
}

fn start_server() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            CONNECTIONS.fetch_add(1, Ordering::SeqCst);
            thread::spawn(move || answer_all(&stream));
        }
    });
    url
}

fn urllib3() -> Command {
    if !scratch("python/urllib3").exists() {
        let mut pip = Command::new("python3");
        pip.args(["-m", "pip", "install", "--quiet", "urllib3==2.7.0", "--target"]).arg(scratch("python"));
        assert!(pip.status().unwrap().success(), "{pip:?}");
    }
    let mut python = Command::new("python3");
    python.arg(PEER).env("PYTHONPATH", scratch("python"));
    python
}

fn reported_time(command: &mut Command) -> f64 {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().parse().unwrap()
}

pub fn run() {
    let url = start_server();
    println!("| {REQUESTS} requests, so many at once | moonshell (ms) | urllib3 (ms) | moonshell's connections |");
    println!("|---|--:|--:|--:|");
    for limit in [1, 8, 32] {
        let mut commands = [moonshell(), urllib3()];
        commands[0].arg(write("http.lua", APP)).arg("ask");
        for command in &mut commands {
            command.args([url.clone(), REQUESTS.to_string(), limit.to_string()]).env("no_proxy", "*");
        }
        let times = medians(&mut commands, 7, reported_time);
        CONNECTIONS.store(0, Ordering::SeqCst);
        reported_time(&mut commands[0]);
        println!("| {limit} | {} | {} | {} |", figure(times[0]), figure(times[1]), CONNECTIONS.load(Ordering::SeqCst));
    }
}
