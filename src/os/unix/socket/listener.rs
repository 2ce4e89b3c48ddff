//! The server's side of a socket: a private bind, and accepting clients until it is given up.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, PipeReader, PipeWriter};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixListener;
use std::path::Path;
use std::time::Duration;

use rustix::fs::{Mode, fchmod};
use rustix::net::{AddressFamily, SocketAddrUnix, SocketType};

use super::Socket;
use super::file::SocketFile;
use super::peer::{own_user, peer_user};
use crate::os::unix::poll::{PollFlags, poll};

/// Dropping it removes the socket, and ends the [`Listener`].
pub(crate) struct Claim {
    _file: SocketFile,
    _stopper: PipeWriter,
}

pub(crate) struct Listener {
    socket: UnixListener,
    /// The claim has its other end.
    stop: PipeReader,
}

/// Listens on a socket that only this user can open.
pub(crate) fn listen(path: &Path) -> io::Result<(Claim, Listener)> {
    let (file, socket) = SocketFile::claim(path, bind)?;
    let (stop, stopper) = io::pipe()?;
    Ok((Claim { _file: file, _stopper: stopper }, Listener { socket, stop }))
}

impl Listener {
    /// Waits for a client, and says whether it is this user's.
    pub fn accept(&mut self) -> Option<(Socket, bool)> {
        loop {
            let [_, is_stopped] =
                poll([(self.socket.as_fd(), PollFlags::IN), (self.stop.as_fd(), PollFlags::IN)], None);
            if is_stopped {
                return None;
            }
            match self.socket.accept() {
                Ok((stream, _)) => {
                    // On some systems it inherits the listener's mode.
                    _ = stream.set_nonblocking(false);
                    let is_own = peer_user(&stream).ok() == Some(own_user());
                    return Some((Socket(stream), is_own));
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                // The process is out of descriptors, and the client stays in the queue until there is one.
                Err(_) => std::thread::sleep(Duration::from_millis(50)),
            }
        }
    }
}

/// Listens on a new socket of mode 0600, whatever the umask. The listener does not block.
fn bind(path: &Path) -> io::Result<UnixListener> {
    let socket = unbound()?;
    // Linux gives the file the mode of the socket. Elsewhere it is set below, before anyone can connect.
    let _ = fchmod(&socket, Mode::RUSR | Mode::WUSR);
    rustix::net::bind(&socket, &SocketAddrUnix::new(path)?)?;
    if fs::symlink_metadata(path)?.permissions().mode() & 0o777 != 0o600 {
        fs::set_permissions(path, Permissions::from_mode(0o600))?;
    }
    rustix::net::listen(&socket, libc::SOMAXCONN)?;
    let listener = UnixListener::from(socket);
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
