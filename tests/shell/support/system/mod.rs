//! What tests do in another way on each system.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// The text with the system's separator for each `/`, as in the paths that the shell puts together.
pub fn native(text: &str) -> String {
    text.replace('/', std::path::MAIN_SEPARATOR_STR)
}

/// For what rightly differs, such as the system's words for an error, or a line for its shell.
pub const fn by_system<T: Copy>(unix: T, windows: T) -> T {
    if cfg!(windows) { windows } else { unix }
}
