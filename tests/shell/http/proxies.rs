//! The proxy variables.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;

use super::server::{Server, reply};
use super::tls::secure_server;
use super::{app, go_with};

const GET: &str = "return assert(http.get(url .. '/a?b', { ca = 'ca.pem' })).body";

#[test]
fn a_plain_request_is_forwarded() {
    let (server, proxy) = (Server::saying("direct"), Server::saying("forwarded"));
    go_with(&app(&server, GET), &[("http_proxy", &proxy.url.replace("//", "//ann:pw@"))]).prints("forwarded\n");
    let asked = &proxy.asked()[0];
    assert_eq!(asked.target, format!("{}/a?b", server.url));
    assert_eq!(asked.header("host"), server.url.strip_prefix("http://"));
    assert_eq!((asked.header("proxy-authorization"), asked.header("authorization")), (Some("Basic YW5uOnB3"), None));
}

#[test]
fn the_scheme_and_the_exceptions_choose() {
    let (server, proxy) = (Server::saying("direct\n"), Server::saying("forwarded\n"));
    let app = app(&server, GET);
    go_with(&app, &[("HTTPS_PROXY", &proxy.url)]).says("direct");
    for (exceptions, way) in
        [("a.test, 127.0.0.1", "direct"), ("127.0.0.0/8", "direct"), ("*", "direct"), ("0.1,127.0.0.2", "forwarded")]
    {
        go_with(&app, &[("ALL_PROXY", &proxy.url), ("no_proxy", exceptions)]).says(way);
    }
    go_with(&app, &[("http_proxy", "socks5://a:hunter2@127.0.0.1")])
        .fails(1, "the proxy in http_proxy")
        .omits("hunter2");
}

#[test]
fn a_secure_request_goes_through_a_tunnel() {
    let ((server, pem), listener) = (secure_server("127.0.0.1"), TcpListener::bind("127.0.0.1:0").unwrap());
    let (app, proxy_address) = (app(&server, GET), listener.local_addr().unwrap().to_string());
    let target = server.url.replace("https://", "");
    let proxy = thread::spawn(move || {
        let mut client = listener.accept().unwrap().0;
        let head: Vec<_> =
            BufReader::new(&client).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        assert_eq!(head[0], format!("CONNECT {target} HTTP/1.1"));
        let server = TcpStream::connect(target).unwrap();
        client.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        for (mut from, mut to) in [(client.try_clone().unwrap(), server.try_clone().unwrap()), (server, client)] {
            thread::spawn(move || io::copy(&mut from, &mut to));
        }
    });
    app.write("ca.pem", pem);
    go_with(&app, &[("https_proxy", &proxy_address)]).prints("secure\n");
    assert!(proxy.is_finished() && proxy.join().is_ok());

    let refusing = Server::new(|_, peer| reply(peer, 407, "", ""));
    go_with(&app, &[("https_proxy", &refusing.url.replace("//", "//a:hunter2@"))]).fails(1, "407").omits("hunter2");
}
