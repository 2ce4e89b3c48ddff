//! Tunes the allocator, for a process that is the shell's own.

/// glibc gives each thread an arena of its own, which costs system calls and pages at the start. Our threads take turns.
pub(crate) fn share_one_arena() {
    // SAFETY: `mallopt` takes two integers, and may be called at any time.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}
