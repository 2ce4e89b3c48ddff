//! The client's side of a socket: connecting, and checking whose it is.

use std::io::{self, ErrorKind};
use std::os::unix::fs::FileTypeExt;
use std::os::unix::net::UnixStream;
use std::path::Path;

use super::Socket;
use super::file::check_path;
use super::peer::{own_user, peer_user};

/// As opposed to an app.
pub(crate) fn names_socket(path: &Path) -> io::Result<bool> {
    Ok(path.metadata()?.file_type().is_socket())
}

/// Connects to a server of this user's.
pub(crate) fn connect(path: &Path) -> io::Result<Socket> {
    check_path(path)?;
    let stream = UnixStream::connect(path)?;
    let owner = peer_user(&stream)?;
    if owner != own_user() {
        let why = format!("the server belongs to another user (id {owner}); attach as that user");
        return Err(io::Error::new(ErrorKind::PermissionDenied, why));
    }
    Ok(Socket(stream))
}
