//! TCP for ureq, in waits that notice a stop. TLS and tunnels lie on top of it, so they stop too.
//!
//! ureq's own can only be shut down for a whole agent, and not while it connects. A pooled connection serves one
//! request after another, so it learns whose it is from the thread that uses it.

use std::cell::{Cell, OnceCell};
use std::io;
use std::net::{SocketAddr, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

use ureq::Error;
use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{
    Buffers, ConnectionDetails, Connector, Either, LazyBuffers, NextTimeout, Transport,
};

use super::explain::is_disconnection;
use super::watch::Watch;
use crate::os;

/// How long a wait lasts before it looks for a stop.
const SLICE: Duration = Duration::from_millis(25);

/// How long an address may stay silent while the host has others.
const PATIENCE_PER_ADDRESS: Duration = Duration::from_secs(3);

thread_local! {
    static WATCH: OnceCell<Arc<Watch>> = const { OnceCell::new() };
    static HAS_CONNECTED: Cell<bool> = const { Cell::new(false) };
}

/// Makes this thread's waits end when `watch` is stopped.
pub(super) fn heed(watch: Arc<Watch>) {
    WATCH.with(|own| _ = own.set(watch));
}

/// Whether this thread has opened a connection since it last asked.
pub(super) fn take_has_connected() -> bool {
    HAS_CONNECTED.take()
}

fn check_stop() -> io::Result<()> {
    WATCH.with(|watch| watch.get().map_or(Ok(()), |watch| watch.check()))
}

fn until_done<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        check_stop()?;
        match attempt() {
            Err(error) if os::tcp::is_unfinished(&error) => {}
            result => return result,
        }
    }
}

/// The system's resolver, with errors that name the host.
#[derive(Debug)]
pub(super) struct Names;

impl Resolver for Names {
    fn resolve(&self, uri: &Uri, config: &Config, timeout: NextTimeout) -> Result<ResolvedSocketAddrs, Error> {
        DefaultResolver::default().resolve(uri, config, timeout).map_err(|error| {
            let host = uri.host().unwrap_or_default();
            io::Error::other(format!("cannot find the host {host}: {}", error.into_io())).into()
        })
    }
}

#[derive(Debug)]
pub(super) struct Tcp;

impl<In: Transport> Connector<In> for Tcp {
    type Out = Either<In, Connection>;

    fn connect(&self, details: &ConnectionDetails, tunnel: Option<In>) -> Result<Option<Self::Out>, Error> {
        if let Some(tunnel) = tunnel {
            return Ok(Some(Either::A(tunnel)));
        }
        HAS_CONNECTED.set(true);
        let stream = connect_to_any(&details.addrs)?;
        stream.set_nodelay(true)?;
        let buffers = LazyBuffers::new(details.config.input_buffer_size(), details.config.output_buffer_size());
        Ok(Some(Either::B(Connection { stream, buffers })))
    }
}

fn connect_to_any(addresses: &[SocketAddr]) -> io::Result<TcpStream> {
    let mut failure = io::Error::other("the host has no address");
    for (position, address) in addresses.iter().enumerate() {
        check_stop()?;
        let (began, is_last) = (Instant::now(), position + 1 == addresses.len());
        let keep_waiting = || check_stop().is_ok() && (is_last || began.elapsed() < PATIENCE_PER_ADDRESS);
        match os::tcp::connect(address, SLICE, keep_waiting) {
            Ok(stream) => return Ok(stream),
            Err(error) => failure = io::Error::other(format!("cannot connect to {address}: {error}")),
        }
    }
    Err(failure)
}

#[derive(Debug)]
pub(super) struct Connection {
    stream: TcpStream,
    buffers: LazyBuffers,
}

/// Timeouts are ignored: whoever waits for the request keeps its time, and stops it.
impl Transport for Connection {
    fn buffers(&mut self) -> &mut dyn Buffers {
        &mut self.buffers
    }

    fn transmit_output(&mut self, amount: usize, _: NextTimeout) -> Result<(), Error> {
        let mut unsent = &self.buffers.output()[..amount];
        while !unsent.is_empty() {
            match until_done(|| os::tcp::write_within(&self.stream, unsent, SLICE)).map_err(Error::from) {
                Ok(sent) => unsent = &unsent[sent..],
                // A server may answer and hang up before it has the whole body. Reading tells whether it did answer.
                Err(error) if is_disconnection(&error) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn await_input(&mut self, _: NextTimeout) -> Result<bool, Error> {
        let amount = until_done(|| os::tcp::read_within(&self.stream, self.buffers.input_append_buf(), SLICE))?;
        self.buffers.input_appended(amount);
        Ok(amount > 0)
    }

    /// Between requests a server sends nothing, unless it is closing.
    fn is_open(&mut self) -> bool {
        os::tcp::is_quiet(&self.stream)
    }
}
