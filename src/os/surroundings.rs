//! Changes the process's environment and working folder for a while. Only a test's own process does this.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{env, io};

/// Puts back what it has changed when it is dropped.
#[derive(Default)]
pub(crate) struct Surroundings {
    variables: Vec<(OsString, Option<OsString>)>,
    folder: Option<PathBuf>,
}

impl Surroundings {
    /// `None` removes the variable.
    pub fn set_variable(&mut self, name: &OsStr, value: Option<&OsStr>) -> io::Result<()> {
        let holds = |text: &OsStr, byte: u8| text.as_encoded_bytes().contains(&byte);
        if name.is_empty() || holds(name, b'=') || holds(name, 0) || value.is_some_and(|value| holds(value, 0)) {
            return Err(io::Error::other("a variable needs a name without '=', and can hold no zero byte"));
        }
        self.variables.push((name.to_owned(), env::var_os(name)));
        put(name, value);
        Ok(())
    }

    pub fn enter(&mut self, folder: &Path) -> io::Result<()> {
        let before = env::current_dir()?;
        env::set_current_dir(folder)?;
        self.folder.get_or_insert(before);
        self.set_variable("PWD".as_ref(), Some(env::current_dir()?.as_os_str()))
    }
}

impl Drop for Surroundings {
    fn drop(&mut self) {
        self.variables.iter().rev().for_each(|(name, value)| put(name, value.as_deref()));
        if let Some(folder) = &self.folder {
            let _ = env::set_current_dir(folder);
        }
    }
}

fn put(name: &OsStr, value: Option<&OsStr>) {
    // SAFETY: Lua and its C modules run on this thread, and the shell's other threads read the environment through
    // `std`, which locks it. The exception is the C library's lookup of a host name, so the manual rules out changing
    // the environment while a real request is under way.
    unsafe {
        match value {
            Some(value) => env::set_var(name, value),
            None => env::remove_var(name),
        }
    }
}
