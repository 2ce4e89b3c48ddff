//! Which user is at the other end of a socket.

use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;

pub(crate) fn own_user() -> u32 {
    rustix::process::geteuid().as_raw()
}

/// rustix's `socket_peercred` rules out the process id 0, which a peer in another namespace has.
#[cfg(target_os = "linux")]
pub(super) fn peer_user(socket: &UnixStream) -> io::Result<u32> {
    let mut peer = libc::ucred { pid: 0, uid: u32::MAX, gid: u32::MAX };
    let (raw, mut length) = (socket.as_raw_fd(), size_of_val(&peer) as libc::socklen_t);
    // SAFETY: the descriptor is open, and the pointer and the length are those of one `ucred`.
    checked(unsafe {
        libc::getsockopt(raw, libc::SOL_SOCKET, libc::SO_PEERCRED, (&raw mut peer).cast(), &mut length)
    })?;
    Ok(peer.uid)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn peer_user(socket: &UnixStream) -> io::Result<u32> {
    let (mut user, mut group) = (u32::MAX, u32::MAX);
    // SAFETY: the descriptor is open, and each pointer is to one id.
    checked(unsafe { libc::getpeereid(socket.as_raw_fd(), &mut user, &mut group) })?;
    Ok(user)
}

fn checked(result: i32) -> io::Result<i32> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
