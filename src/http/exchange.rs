//! One request from start to end, on its own thread: the way to the server, redirects, and the body.

use std::io::{self, Read};
use std::path::Path;

use ureq::http::{self, HeaderValue, Method, StatusCode, header};
use ureq::{Agent, Body};

use super::agents::{Agents, Roots, Route};
use super::proxy::Proxy;
use super::request::Request;
use super::response::Response;
use super::watch::{Received, Watch};
use super::{connection, explain, forwarding};
use crate::store::AtomicFile;

const LARGEST_BODY: u64 = 256 << 20;

/// A redirect's body is read so that its connection can serve again, if it is no longer than this.
const LARGEST_SKIPPED_BODY: u64 = 64 << 10;

pub(super) fn run(agents: &Agents, mut request: Request, watch: &Watch) -> Result<Response, String> {
    loop {
        let (head, mut body) = send(agents, &request)?.into_parts();
        let mut response =
            Response { status: head.status, headers: head.headers, url: request.url(), body: Vec::new() };
        if request.follow(&response)? {
            _ = io::copy(&mut body.as_reader().take(LARGEST_SKIPPED_BODY), &mut io::sink());
            continue;
        }
        if request.method == Method::HEAD || response.status == StatusCode::NOT_MODIFIED {
            return Ok(response);
        }
        match request.output.as_ref().filter(|_| response.is_ok()) {
            Some(path) => save(body, path, watch)?,
            None if response.status == StatusCode::NO_CONTENT => {}
            None => response.body = gather(body, watch)?,
        }
        return Ok(response);
    }
}

fn send(agents: &Agents, request: &Request) -> Result<http::Response<Body>, String> {
    let origin = &request.url.origin;
    let proxy = Proxy::for_origin(origin)?;
    let (tunnel, forwarder) = if origin.is_secure { (proxy.as_ref(), None) } else { (None, proxy.as_ref()) };
    let next_hop = forwarder.map_or(origin, |proxy| &proxy.origin);
    let roots = match &request.roots {
        _ if !next_hop.is_secure => Roots::Unneeded,
        Some(file) => Roots::read(file)?,
        None => Roots::System,
    };
    let tunnel = tunnel.map(|proxy| ureq::Proxy::new(&proxy.url)).transpose().map_err(explain::no_response)?;
    let agent = agents.get(Route { roots, tunnel });

    let (mut head, ()) = http::Request::new(()).into_parts();
    (head.method, head.uri) = (request.method.clone(), request.url.uri_at(next_hop)?);
    head.headers = request.headers.clone();
    // The length is the body's own, and the body is sent without waiting for leave.
    for name in [header::CONTENT_LENGTH, header::EXPECT] {
        head.headers.remove(name);
    }
    // A part of a gzip stream cannot be decoded, and servers that compress ignore a range and give no length.
    if head.headers.contains_key(header::RANGE) || head.method == Method::HEAD {
        head.headers.entry(header::ACCEPT_ENCODING).or_insert(HeaderValue::from_static("identity"));
    }
    if let Some(proxy) = forwarder {
        let added =
            [(header::HOST, Some(origin.authority())), (header::PROXY_AUTHORIZATION, proxy.authorization.clone())];
        for (name, value) in added {
            if let Some(value) = value.and_then(|value| HeaderValue::try_from(value).ok()) {
                head.headers.entry(name).or_insert(value);
            }
        }
    }
    loop {
        forwarding::set_origin(forwarder.map(|_| origin.text()));
        let result = attempt(&agent, head.clone(), request.body.as_deref());
        let was_pooled = !connection::take_has_connected();
        match result {
            // A server may close an idle connection just as it is used again. Each attempt uses one of those up.
            Err(error) if was_pooled && explain::is_disconnection(&error) && request.method.is_idempotent() => {}
            result => {
                let through = proxy.as_ref().map(|proxy| format!(" (through the proxy {})", proxy.origin.authority()));
                return result.map_err(|error| explain::no_response(error) + &through.unwrap_or_default());
            }
        }
    }
}

fn attempt(
    agent: &Agent,
    head: http::request::Parts,
    body: Option<&[u8]>,
) -> Result<http::Response<Body>, ureq::Error> {
    // Without a length, ureq would send these an empty chunked body, which many servers refuse.
    let needs_body = [Method::POST, Method::PUT, Method::PATCH].contains(&head.method);
    match body.or(needs_body.then_some(&[])) {
        Some(body) => agent.run(http::Request::from_parts(head, body)),
        None => agent.run(http::Request::from_parts(head, ())),
    }
}

fn read_parts(body: Body, watch: &Watch, mut take: impl FnMut(&[u8]) -> Result<(), String>) -> Result<(), String> {
    let (mut reader, mut buffer) = (body.into_reader(), [0; 32 << 10]);
    loop {
        // A little gzip can unpack for a long time without another read from the socket.
        match watch.check().and_then(|()| reader.read(&mut buffer)).map_err(explain::broken_body)? {
            0 => return Ok(()),
            length => take(&buffer[..length])?,
        }
    }
}

fn gather(body: Body, watch: &Watch) -> Result<Vec<u8>, String> {
    let check_size = |size: u64| match size > LARGEST_BODY {
        true => Err(format!("the body is larger than {} MiB; save it with 'output'", LARGEST_BODY >> 20)),
        false => Ok(()),
    };
    check_size(body.content_length().unwrap_or(0))?;
    let mut whole = Vec::new();
    read_parts(body, watch, |part| {
        check_size((whole.len() + part.len()) as u64)?;
        whole.extend_from_slice(part);
        Ok(())
    })?;
    Ok(whole)
}

fn save(body: Body, path: &Path, watch: &Watch) -> Result<(), String> {
    let cannot_write = |error: io::Error| format!("cannot write {}: {error}", path.display());
    let mut file = watch.file.lock();
    // Under the lock, so that no file is made after a stop has looked for one.
    *file = Some(AtomicFile::create_while(path, false, || watch.check()).map_err(cannot_write)?);
    drop(file);
    let mut received = Received { so_far: 0, total: body.content_length() };
    *watch.received.lock() = Some(received);
    read_parts(body, watch, |part| {
        if let Some(file) = watch.file.lock().as_mut() {
            file.write_while(part, || watch.check()).map_err(cannot_write)?;
        }
        received.so_far += part.len() as u64;
        *watch.received.lock() = Some(received);
        Ok(())
    })?;
    let Some(file) = watch.file.lock().take() else { return Ok(()) };
    file.sync().and_then(|()| watch.check()).and_then(|()| file.commit()).map_err(cannot_write)
}
