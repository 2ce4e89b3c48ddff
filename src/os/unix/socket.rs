//! What the standard library lacks for Unix sockets: a private bind, the peer's user, and noticing a hang-up.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, PipeReader};
use std::mem;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
pub(crate) use std::os::unix::net::{UnixListener as Listener, UnixStream as Socket};
use std::path::Path;
use std::time::Duration;

use super::stream::{RawStream, poll};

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
    // SAFETY: all zeros is a valid address.
    let mut address: libc::sockaddr_un = unsafe { mem::zeroed() };
    address.sun_family = libc::AF_UNIX as _;
    address.sun_path.iter_mut().zip(path.as_os_str().as_bytes()).for_each(|(slot, byte)| *slot = *byte as _);
    let socket = unbound()?;
    // Linux gives the file the mode of the socket. Elsewhere it is set below, before anyone can connect.
    // SAFETY: the descriptor is open, and the pointer and the length are those of one address.
    checked(unsafe {
        libc::fchmod(socket.as_raw_fd(), 0o600);
        libc::bind(socket.as_raw_fd(), (&raw const address).cast(), size_of_val(&address) as _)
    })?;
    if fs::symlink_metadata(path)?.permissions().mode() & 0o777 != 0o600 {
        fs::set_permissions(path, Permissions::from_mode(0o600))?;
    }
    // SAFETY: the descriptor is open.
    checked(unsafe { libc::listen(socket.as_raw_fd(), libc::SOMAXCONN) })?;
    let listener = Listener::from(socket);
    listener.set_nonblocking(true)?;
    Ok(listener)
}

fn unbound() -> io::Result<OwnedFd> {
    #[cfg(target_os = "linux")]
    let kind = libc::SOCK_STREAM | libc::SOCK_CLOEXEC;
    #[cfg(not(target_os = "linux"))]
    let kind = libc::SOCK_STREAM;
    // SAFETY: these calls take no pointers, and nothing else owns the new descriptor.
    unsafe {
        let descriptor = checked(libc::socket(libc::AF_UNIX, kind, 0))?;
        libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
        Ok(OwnedFd::from_raw_fd(descriptor))
    }
}

/// Waits for a client or for a signal. False once the other end of `lifeline` is closed.
pub(crate) fn await_client(listener: &Listener, lifeline: &PipeReader) -> bool {
    let wanted = [listener.as_raw_fd(), lifeline.as_raw_fd()].map(|raw| (RawStream(raw), libc::POLLIN));
    !poll(wanted, None)[1]
}

/// Whether nothing can pass either way any more, as opposed to a peer that has only stopped sending.
pub(crate) fn await_hang_up(socket: &Socket, timeout: Option<Duration>) -> bool {
    poll([(RawStream(socket.as_raw_fd()), 0)], timeout) == [true]
}

#[cfg(feature = "cli")]
pub(crate) fn await_message(socket: &Socket, timeout: Duration) -> bool {
    poll([(RawStream(socket.as_raw_fd()), libc::POLLIN)], Some(timeout)) == [true]
}

/// Sends as much as the socket takes, which without `wait` may be nothing. It raises no SIGPIPE in a host.
pub(crate) fn send(socket: &Socket, bytes: &[u8], wait: bool) -> io::Result<usize> {
    let flags = libc::MSG_NOSIGNAL | if wait { 0 } else { libc::MSG_DONTWAIT };
    // SAFETY: the descriptor is open, and the pointer and the length are those of one slice.
    let sent = unsafe { libc::send(socket.as_raw_fd(), bytes.as_ptr().cast(), bytes.len(), flags) };
    usize::try_from(sent).or_else(|_| match io::Error::last_os_error() {
        error if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(0),
        error => Err(error),
    })
}

pub(crate) fn own_user() -> u32 {
    // SAFETY: `geteuid` has no preconditions.
    unsafe { libc::geteuid() }
}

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
