//! Which descriptors, beyond the standard three, a program gets.

use std::fs;
use std::os::fd::RawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::sync::OnceLock;

const FIRST: RawFd = 3;

static INHERITED: OnceLock<Vec<RawFd>> = OnceLock::new();

/// Notes what the caller has left open for programs, as in `<(sort a)` and `3>log`. Nothing may have been opened yet.
#[cfg(feature = "cli")]
pub(crate) fn note_inherited() {
    // Shells use low numbers for these.
    const END: u64 = 256;
    let limit = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    let end = limit.map_or(END, |limit| limit.min(END));
    if let Ok(open) = crate::os::unix::poll::open_among(FIRST..end as RawFd) {
        INHERITED.get_or_init(|| open);
    }
}

/// Withholds whatever scripts, their C modules or a host have opened.
pub(super) fn pass_only_inherited(command: &mut Command) {
    pass_only(command, INHERITED.get().map_or(&[], Vec::as_slice));
}

pub(in crate::os::unix) fn pass_only(command: &mut Command, passed: &'static [RawFd]) {
    let listed = if mark_from(RawFd::MAX) { Vec::new() } else { list_open() };
    let withhold = move || {
        mark_from(FIRST);
        let withheld = listed.iter().map(|raw| (*raw, libc::FD_CLOEXEC));
        for (raw, flags) in withheld.chain(passed.iter().map(|raw| (*raw, 0))) {
            // SAFETY: this request takes one integer, and accepts any descriptor.
            unsafe { libc::fcntl(raw, libc::F_SETFD, flags) };
        }
        Ok(())
    };
    // SAFETY: between fork and exec this allocates nothing, and only makes system calls.
    unsafe { command.pre_exec(withhold) };
}

/// Has every descriptor from `first` on closed by `exec`. False if the system has no such call.
#[cfg(target_os = "linux")]
fn mark_from(first: RawFd) -> bool {
    // SAFETY: the call takes no pointers, and with this flag closes nothing.
    unsafe { libc::syscall(libc::SYS_close_range, first, libc::c_uint::MAX, libc::CLOSE_RANGE_CLOEXEC) == 0 }
}

#[cfg(not(target_os = "linux"))]
fn mark_from(_: RawFd) -> bool {
    false
}

fn list_open() -> Vec<RawFd> {
    let names = fs::read_dir("/dev/fd").into_iter().flatten().flatten().map(|entry| entry.file_name());
    names.filter_map(|name| name.to_str()?.parse().ok()).filter(|raw| *raw >= FIRST).collect()
}
