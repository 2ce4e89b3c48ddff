//! What the standard library lacks for Unix sockets: a private bind, the peer's user, and noticing a hang-up.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, PipeReader};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
pub(crate) use std::os::unix::net::{UnixListener as Listener, UnixStream as Socket};
use std::path::Path;
use std::time::Duration;

use rustix::fs::{Mode, fchmod};
use rustix::io::Errno;
use rustix::net::{AddressFamily, SendFlags, SocketAddrUnix, SocketType};

use super::poll::{PollFlags, is_ready, poll};

/// In bytes. The address also holds a family, and a zero after the path.
pub(crate) const LONGEST_PATH: usize = size_of::<libc::sockaddr_un>() - 3;

pub(crate) fn is_socket(metadata: &fs::Metadata) -> bool {
    metadata.file_type().is_socket()
}

/// Refuses a path that no socket can have.
pub(crate) fn check_path(path: &Path) -> io::Result<()> {
    let why = match path.as_os_str().as_bytes() {
        bytes if bytes.is_empty() || bytes.contains(&0) => "that is no file name".to_owned(),
        bytes if bytes.len() > LONGEST_PATH => format!("a socket's path has a limit of {LONGEST_PATH} bytes"),
        _ => return Ok(()),
    };
    Err(io::Error::new(ErrorKind::InvalidInput, why))
}

/// Listens on a new socket of mode 0600, whatever the umask. The listener does not block.
pub(crate) fn listen(path: &Path) -> io::Result<Listener> {
    check_path(path)?;
    let socket = unbound()?;
    // Linux gives the file the mode of the socket. Elsewhere it is set below, before anyone can connect.
    let _ = fchmod(&socket, Mode::RUSR | Mode::WUSR);
    rustix::net::bind(&socket, &SocketAddrUnix::new(path)?)?;
    if fs::symlink_metadata(path)?.permissions().mode() & 0o777 != 0o600 {
        fs::set_permissions(path, Permissions::from_mode(0o600))?;
    }
    rustix::net::listen(&socket, libc::SOMAXCONN)?;
    let listener = Listener::from(socket);
    listener.set_nonblocking(true)?;
    Ok(listener)
}

#[cfg(target_os = "linux")]
fn unbound() -> io::Result<OwnedFd> {
    Ok(rustix::net::socket_with(AddressFamily::UNIX, SocketType::STREAM, rustix::net::SocketFlags::CLOEXEC, None)?)
}

#[cfg(not(target_os = "linux"))]
fn unbound() -> io::Result<OwnedFd> {
    let socket = rustix::net::socket(AddressFamily::UNIX, SocketType::STREAM, None)?;
    rustix::io::fcntl_setfd(&socket, rustix::io::FdFlags::CLOEXEC)?;
    Ok(socket)
}

/// Waits for a client or for a signal. False once the other end of `stop` is closed.
pub(crate) fn await_client(listener: &Listener, stop: &PipeReader) -> bool {
    let [_, is_stopped] = poll([(listener.as_fd(), PollFlags::IN), (stop.as_fd(), PollFlags::IN)], None);
    !is_stopped
}

/// Whether nothing can pass either way any more, as opposed to a peer that has only stopped sending.
pub(crate) fn await_hang_up(socket: &Socket, timeout: Option<Duration>) -> bool {
    is_ready(socket, PollFlags::empty(), timeout)
}

#[cfg(feature = "cli")]
pub(crate) fn await_message(socket: &Socket, timeout: Duration) -> bool {
    is_ready(socket, PollFlags::IN, Some(timeout))
}

/// Sends as much as the socket takes, which without `wait` may be nothing. It raises no SIGPIPE in a host.
pub(crate) fn send(socket: &Socket, bytes: &[u8], wait: bool) -> io::Result<usize> {
    // rustix has no name for this flag on macOS.
    let mut flags = SendFlags::from_bits_retain(libc::MSG_NOSIGNAL.cast_unsigned());
    flags.set(SendFlags::DONTWAIT, !wait);
    match rustix::net::send(socket, bytes, flags) {
        Err(Errno::AGAIN | Errno::INTR) => Ok(0),
        result => Ok(result?),
    }
}

pub(crate) fn own_user() -> u32 {
    rustix::process::geteuid().as_raw()
}

/// rustix's `socket_peercred` rules out the process id 0, which a peer in another namespace has.
#[cfg(target_os = "linux")]
pub(crate) fn peer_user(socket: &Socket) -> io::Result<u32> {
    let mut peer = libc::ucred { pid: 0, uid: u32::MAX, gid: u32::MAX };
    let (raw, mut length) = (socket.as_raw_fd(), size_of_val(&peer) as libc::socklen_t);
    // SAFETY: the descriptor is open, and the pointer and the length are those of one `ucred`.
    checked(unsafe {
        libc::getsockopt(raw, libc::SOL_SOCKET, libc::SO_PEERCRED, (&raw mut peer).cast(), &mut length)
    })?;
    Ok(peer.uid)
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn peer_user(socket: &Socket) -> io::Result<u32> {
    let (mut user, mut group) = (u32::MAX, u32::MAX);
    // SAFETY: the descriptor is open, and each pointer is to one id.
    checked(unsafe { libc::getpeereid(socket.as_raw_fd(), &mut user, &mut group) })?;
    Ok(user)
}

fn checked(result: i32) -> io::Result<i32> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
