//! Sets up a process that is the shell's own.

/// Nothing may have been opened yet.
pub(crate) fn prepare() {
    share_one_arena();
    super::process::descriptors::note_inherited();
}

/// glibc gives each thread an arena of its own, which costs system calls and pages at the start. Our threads take turns.
fn share_one_arena() {
    // SAFETY: `mallopt` takes two integers, and may be called at any time.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}
