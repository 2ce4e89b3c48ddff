//! What the standard library lacks for TCP: a connect that can be given up.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::io::Errno;
use rustix::net::{AddressFamily, SocketType};

use super::poll::{PollFlags, is_ready};

/// Asks `keep_waiting` after each `interval` without an answer. Reads and writes wait as long.
pub(crate) fn connect(
    address: &SocketAddr,
    interval: Duration,
    keep_waiting: impl Fn() -> bool,
) -> io::Result<TcpStream> {
    let stream =
        TcpStream::from(unconnected(if address.is_ipv4() { AddressFamily::INET } else { AddressFamily::INET6 })?);
    stream.set_nonblocking(true)?;
    match rustix::net::connect(&stream, address) {
        Ok(()) | Err(Errno::INPROGRESS | Errno::INTR) => {}
        Err(error) => return Err(error.into()),
    }
    while !is_ready(&stream, PollFlags::OUT, Some(interval)) {
        if !keep_waiting() {
            return Err(ErrorKind::TimedOut.into());
        }
    }
    if let Some(error) = stream.take_error()? {
        return Err(error);
    }
    stream.set_nonblocking(false)?;
    stream.set_read_timeout(Some(interval))?;
    stream.set_write_timeout(Some(interval))?;
    Ok(stream)
}

#[cfg(target_os = "linux")]
fn unconnected(family: AddressFamily) -> io::Result<OwnedFd> {
    Ok(rustix::net::socket_with(family, SocketType::STREAM, rustix::net::SocketFlags::CLOEXEC, None)?)
}

#[cfg(not(target_os = "linux"))]
fn unconnected(family: AddressFamily) -> io::Result<OwnedFd> {
    let socket = rustix::net::socket(family, SocketType::STREAM, None)?;
    rustix::io::fcntl_setfd(&socket, rustix::io::FdFlags::CLOEXEC)?;
    #[cfg(target_vendor = "apple")]
    rustix::net::sockopt::set_socket_nosigpipe(&socket, true)?;
    Ok(socket)
}

pub(crate) fn read_within(mut stream: &TcpStream, buffer: &mut [u8], _interval: Duration) -> io::Result<usize> {
    stream.read(buffer)
}

pub(crate) fn write_within(mut stream: &TcpStream, bytes: &[u8], _interval: Duration) -> io::Result<usize> {
    stream.write(bytes)
}

/// Whether a read or a write only met the socket's timeout or a signal, and may be tried again.
pub(crate) fn is_unfinished(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// Whether the peer has neither sent anything nor closed its end.
pub(crate) fn is_quiet(stream: &TcpStream) -> bool {
    !is_ready(stream, PollFlags::IN, Some(Duration::ZERO))
}
