//! The native stack.

/// On Unix the main thread's is, and finding out how deep is slow there. Windows gives that thread 1 MiB by default.
pub(crate) fn is_known_to_be_deep() -> bool {
    cfg!(unix) && std::thread::current().name() == Some("main")
}
