//! Bodies in each framing, whole and cut off, in memory and to a file.

use std::io::Write;

use super::server::{Server, reply};
use super::{app, go};

const PRINT: &str = "print(assert(http.get(url)).body)";
const CHUNKED: &str = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nhel\r\n";

fn gzipped(text: &str, missing: usize) -> Server {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    let packed = encoder.finish().unwrap();
    Server::new(move |_, peer| reply(peer, 200, "Content-Encoding: gzip\r\n", &packed[..packed.len() - missing]))
}

#[test]
fn each_framing_is_decoded() {
    go(&gzipped("hello", 0), PRINT).prints("hello\n");
    go(&Server::sending(format!("{CHUNKED}2\r\nlo\r\n0\r\n\r\n")), PRINT).prints("hello\n");
    go(&Server::sending("HTTP/1.0 200 OK\r\n\r\nhello"), PRINT).prints("hello\n");
    go(&Server::sending("HTTP/1.1 204 None\r\nContent-Encoding: gzip\r\n\r\n"), PRINT).prints("\n");
}

#[test]
fn a_cut_off_body_fails_and_keeps_the_old_file() {
    let short = Server::sending("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhel");
    for server in [short, Server::sending(CHUNKED), Server::sending(format!("{CHUNKED}2")), gzipped("hello", 6)] {
        go(&server, PRINT).fails(1, "the body was cut off");
        let app = app(&server, "return http.get(url, { output = 'out/file' })");
        app.write("out/file", "old");
        app.line("go").fails(1, "the body was cut off");
        assert_eq!((app.read("out/file"), app.path("out").read_dir().unwrap().count()), ("old".into(), 1));
    }
}

#[test]
fn a_body_in_memory_is_limited() {
    go(&Server::sending("HTTP/1.1 200 OK\r\nContent-Length: 268435457\r\n\r\n"), PRINT).fails(1, "larger than 256 MiB");
}

#[test]
fn only_a_success_is_saved() {
    let server = Server::new(|asked, peer| reply(peer, asked.target[1..].parse().unwrap(), "", &asked.target));
    let app = app(
        &server,
        "for _, path in ipairs { '/200', '/404' } do print(http.get(url .. path, { output = 'a/b' }).body) end",
    );
    app.line("go").prints("\n/404\n");
    assert_eq!(app.read("a/b"), "/200");
}

#[test]
#[cfg(target_os = "linux")]
fn a_download_is_not_held_in_memory() {
    let server = Server::new(|_, peer| {
        write!(peer, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", 300 << 20)?;
        let megabyte = vec![b'x'; 1 << 20];
        (0..300).try_for_each(|_| peer.write_all(&megabyte))
    });
    go(
        &server,
        "http.get(url, { output = '/dev/null', check = true })
        print(tonumber(io.open('/proc/self/status'):read('a'):match('VmHWM:%s*(%d+)')) < 64 * 1024)",
    )
    .prints("true\n");
}

/// Other systems may drop what has been received once the connection is reset.
#[cfg(target_os = "linux")]
#[test]
fn an_answer_that_comes_before_the_upload_ends_is_kept() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        std::io::Read::read_exact(&mut stream, &mut [0; 4]).unwrap();
        reply(&mut stream, 413, "Connection: close\r\n", "too large").unwrap();
    });
    let body =
        format!("local r = assert(shell.http.post('{url}', {{ body = ('x'):rep(3e7) }})) print(r.status, r.body)");
    crate::support::app::App::going(&body).line("go").prints("413\ttoo large\n");
}
