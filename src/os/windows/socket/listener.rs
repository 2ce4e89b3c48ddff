//! The server's side of a pipe: holding the name, and having an instance ready for the next client.

use std::io::{self, ErrorKind};
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_PIPE_BUSY};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_FLAG_FIRST_PIPE_INSTANCE, FILE_FLAG_OVERLAPPED, PIPE_ACCESS_DUPLEX,
};
use windows_sys::Win32::System::Pipes::{
    ConnectNamedPipe, CreateNamedPipeW, PIPE_REJECT_REMOTE_CLIENTS, PIPE_TYPE_BYTE, PIPE_UNLIMITED_INSTANCES,
};

use super::Socket;
use super::name::{PipeName, is_pipe};
use super::overlapped::{Event, finish};
use crate::os::windows::calls::{has_code, owned};
use crate::os::windows::descriptor::Descriptor;

/// In each direction. Memory is taken only for what is in the pipe.
const BUFFER: u32 = 128 << 10;

/// Dropping it frees the name, and ends the [`Listener`].
pub(crate) struct Claim {
    /// The pipe itself cannot tell whether a server listens: it lasts while any client of an earlier one holds on.
    _lock: OwnedHandle,
    dropped: Arc<Event>,
}

pub(crate) struct Listener {
    name: Vec<u16>,
    descriptor: Descriptor,
    /// The instance that the next client gets.
    ready: OwnedHandle,
    claim_dropped: Arc<Event>,
}

/// Listens on a pipe that only this user can open, and only from this machine.
pub(crate) fn listen(path: &Path) -> io::Result<(Claim, Listener)> {
    let (name, descriptor) = (PipeName::of(path)?, Descriptor::for_own_pipe()?);
    // A client would take that file for an app.
    if !is_pipe(path) && path.symlink_metadata().is_ok() {
        return Err(io::Error::new(ErrorKind::AlreadyExists, "a file that is not a socket has that name"));
    }
    let in_use = |why: &str| io::Error::new(ErrorKind::AddrInUse, why);
    let if_taken = |error, why| match has_code(&error, ERROR_ACCESS_DENIED) || has_code(&error, ERROR_PIPE_BUSY) {
        true => in_use(why),
        false => error,
    };
    let lock = create(&name.of_lock(), FILE_FLAG_FIRST_PIPE_INSTANCE, 1, &descriptor)
        .map_err(|error| if_taken(error, "a server is already listening there"))?;
    let (name, anothers) = (name.of_pipe(), "another program has a pipe of that name");
    let ready = instance(&name, &descriptor).map_err(|error| if_taken(error, anothers))?;
    // Whoever makes the first instance decides who may open them all.
    if !Descriptor::of(&ready)?.is_like(&Descriptor::of(&lock)?)? {
        return Err(in_use(anothers));
    }
    let dropped = Arc::new(Event::new()?);
    Ok((Claim { _lock: lock, dropped: dropped.clone() }, Listener { name, descriptor, ready, claim_dropped: dropped }))
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.dropped.set();
    }
}

impl Listener {
    /// Waits for a client, and says whether it is this user's. Windows lets no other connect.
    pub fn accept(&mut self) -> Option<(Socket, bool)> {
        let mut pause = Duration::ZERO;
        while !self.claim_dropped.is_set_within(pause) {
            // This also fails for a client that has come, or even gone, already. Reading tells those apart.
            _ = finish(&self.ready, &self.claim_dropped, None, |call| {
                // SAFETY: the handle is an open instance of a pipe.
                unsafe { ConnectNamedPipe(self.ready.as_raw_handle(), call) }
            });
            if self.claim_dropped.is_set_within(Duration::ZERO) {
                break;
            }
            // The next instance comes first, so that the name is never free for another to take.
            let next = instance(&self.name, &self.descriptor);
            match next.and_then(|next| Socket::new(std::mem::replace(&mut self.ready, next))) {
                Ok(socket) => return Some((socket, true)),
                Err(_) => pause = Duration::from_millis(50),
            }
        }
        None
    }
}

fn instance(name: &[u16], descriptor: &Descriptor) -> io::Result<OwnedHandle> {
    create(name, FILE_FLAG_OVERLAPPED, PIPE_UNLIMITED_INSTANCES, descriptor)
}

fn create(name: &[u16], flags: u32, most_instances: u32, descriptor: &Descriptor) -> io::Result<OwnedHandle> {
    let (access, mode) = (PIPE_ACCESS_DUPLEX | flags, PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS);
    let attributes = descriptor.attributes();
    // SAFETY: a `PipeName` ends with a zero, the descriptor outlives the call, and nothing else owns the result.
    unsafe { owned(CreateNamedPipeW(name.as_ptr(), access, mode, most_instances, BUFFER, BUFFER, 0, &attributes)) }
}
