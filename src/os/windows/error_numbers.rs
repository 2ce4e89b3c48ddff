//! The values of C's `errno` that Lua's `io` library returns beside a message.

pub(crate) const BAD_DESCRIPTOR: i32 = libc::EBADF;
pub(crate) const BROKEN_PIPE: i32 = libc::EPIPE;
pub(crate) const ILLEGAL_SEEK: i32 = libc::ESPIPE;
