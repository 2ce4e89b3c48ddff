//! An HTTP server that keeps what it was asked, and answers with whatever bytes a test writes.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use rustls::{ServerConfig, ServerConnection, StreamOwned};

pub trait Peer: Read + Write {}
impl<T: Read + Write> Peer for T {}

#[derive(Clone)]
pub struct Asked {
    pub method: String,
    pub target: String,
    headers: Vec<(String, String)>,
    pub body: String,
}

impl Asked {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    fn read(peer: &mut impl BufRead) -> Option<Self> {
        let mut lines = peer.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let first = lines.next()?;
        let mut words = first.split(' ').map(str::to_owned);
        let headers = lines.filter_map(|line| line.split_once(": ").map(|(name, value)| (name.into(), value.into())));
        let mut asked =
            Self { method: words.next()?, target: words.next()?, headers: headers.collect(), body: "".into() };
        let length = asked.header("content-length").map_or(0, |length| length.parse().unwrap());
        peer.take(length).read_to_string(&mut asked.body).ok()?;
        Some(asked)
    }
}

#[derive(Default)]
struct Log {
    asked: Mutex<Vec<Asked>>,
    opened: AtomicUsize,
    closed: AtomicUsize,
}

pub struct Server {
    pub url: String,
    log: Arc<Log>,
}

/// An error closes the connection.
pub trait Answer: Fn(&Asked, &mut dyn Peer) -> io::Result<()> + Send + Sync + 'static {}
impl<F: Fn(&Asked, &mut dyn Peer) -> io::Result<()> + Send + Sync + 'static> Answer for F {}

impl Server {
    pub fn new(answer: impl Answer) -> Self {
        Self::start(None, answer)
    }

    pub fn saying(body: &'static str) -> Self {
        Self::new(move |_, peer| reply(peer, 200, "", body))
    }

    /// Sends these bytes, and closes the connection.
    pub fn sending(bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        Self::new(move |_, peer| peer.write_all(&bytes).and(hang_up()))
    }

    pub fn start(tls: Option<Arc<ServerConfig>>, answer: impl Answer) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http{}://{}", if tls.is_some() { "s" } else { "" }, listener.local_addr().unwrap());
        let (log, answer) = (Arc::<Log>::default(), Arc::new(answer));
        let server = Self { url, log: log.clone() };
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (log, answer, tls) = (log.clone(), answer.clone(), tls.clone());
                log.opened.fetch_add(1, Ordering::SeqCst);
                thread::spawn(move || {
                    match tls {
                        Some(tls) => {
                            serve(StreamOwned::new(ServerConnection::new(tls).unwrap(), &stream), &log, &*answer)
                        }
                        None => serve(&stream, &log, &*answer),
                    }
                    // Closing is not enough under wine, where other tests' programs inherit the socket.
                    _ = stream.shutdown(Shutdown::Both);
                });
            }
        });
        server
    }

    pub fn asked(&self) -> Vec<Asked> {
        self.log.asked.lock().unwrap().clone()
    }

    pub fn opened(&self) -> usize {
        self.log.opened.load(Ordering::SeqCst)
    }

    pub fn closed(&self) -> usize {
        self.log.closed.load(Ordering::SeqCst)
    }
}

fn serve(peer: impl Peer, log: &Log, answer: &impl Answer) {
    let mut peer = BufReader::new(peer);
    while let Some(asked) = Asked::read(&mut peer) {
        log.asked.lock().unwrap().push(asked.clone());
        if answer(&asked, peer.get_mut()).is_err() {
            break;
        }
    }
    log.closed.fetch_add(1, Ordering::SeqCst);
}

/// Each of `headers` ends with `\r\n`.
pub fn reply(peer: &mut dyn Peer, status: u16, headers: &str, body: impl AsRef<[u8]>) -> io::Result<()> {
    let head = format!("HTTP/1.1 {status} Any\r\n{headers}Content-Length: {}\r\n\r\n", body.as_ref().len());
    peer.write_all(&[head.as_bytes(), body.as_ref()].concat())
}

pub fn hang_up() -> io::Result<()> {
    Err(io::ErrorKind::ConnectionAborted.into())
}
