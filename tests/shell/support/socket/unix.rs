use std::io;
use std::os::unix::net::UnixListener;
pub use std::os::unix::net::UnixStream as Socket;
use std::path::Path;

use crate::support::PATIENCE;

/// Its reads fail rather than wait for ever.
pub fn connect(path: &Path) -> io::Result<Socket> {
    let socket = Socket::connect(path)?;
    socket.set_read_timeout(Some(PATIENCE))?;
    Ok(socket)
}

/// Listens from now on. The result waits for one client.
pub fn listen(path: &Path) -> impl FnOnce() -> Socket + use<> {
    let listener = UnixListener::bind(path).unwrap();
    move || listener.accept().unwrap().0
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}
