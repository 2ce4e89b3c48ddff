//! What the standard library lacks for TCP: a connect that can be given up.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::os::windows::io::AsRawSocket;
use std::ptr::null_mut;
use std::time::Duration;

use socket2::{Domain, Socket, Type};
use windows_sys::Win32::Networking::WinSock::{FD_SET, SOCKET, TIMEVAL, select};

/// Asks `keep_waiting` after each `interval` without an answer. The stream stays non-blocking, since here a socket's
/// own timeout would leave it unusable.
pub(crate) fn connect(
    address: &SocketAddr,
    interval: Duration,
    keep_waiting: impl Fn() -> bool,
) -> io::Result<TcpStream> {
    let socket = Socket::new(Domain::for_address(*address), Type::STREAM, None)?;
    socket.set_nonblocking(true)?;
    match socket.connect(&(*address).into()) {
        Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error),
        _ => {}
    }
    let stream = TcpStream::from(socket);
    while !is_ready(&stream, Direction::Write, interval) {
        if !keep_waiting() {
            return Err(ErrorKind::TimedOut.into());
        }
    }
    if let Some(error) = stream.take_error()? {
        return Err(error);
    }
    Ok(stream)
}

enum Direction {
    Read,
    Write,
}

/// Whether the socket is ready, or broken. `WSAPoll` would miss a failed connect before Windows 10 version 2004.
fn is_ready(stream: &TcpStream, direction: Direction, patience: Duration) -> bool {
    let mut wanted = FD_SET { fd_count: 1, fd_array: [stream.as_raw_socket() as SOCKET; 64] };
    let mut failed = wanted;
    let (read, write) = match direction {
        Direction::Read => (&raw mut wanted, null_mut()),
        Direction::Write => (null_mut(), &raw mut wanted),
    };
    let seconds = i32::try_from(patience.as_secs()).unwrap_or(i32::MAX);
    let patience = TIMEVAL { tv_sec: seconds, tv_usec: patience.subsec_micros().cast_signed() };
    // SAFETY: each set is null or holds one open socket.
    unsafe { select(0, read, write, &mut failed, &patience) != 0 }
}

pub(crate) fn read_within(mut stream: &TcpStream, buffer: &mut [u8], patience: Duration) -> io::Result<usize> {
    is_ready(stream, Direction::Read, patience);
    stream.read(buffer)
}

pub(crate) fn write_within(mut stream: &TcpStream, bytes: &[u8], patience: Duration) -> io::Result<usize> {
    is_ready(stream, Direction::Write, patience);
    stream.write(bytes)
}

/// Whether a read or a write only ran out of patience, and may be tried again.
pub(crate) fn is_unfinished(error: &io::Error) -> bool {
    error.kind() == ErrorKind::WouldBlock
}

/// Whether the peer has neither sent anything nor closed its end.
pub(crate) fn is_quiet(stream: &TcpStream) -> bool {
    !is_ready(stream, Direction::Read, Duration::ZERO)
}
