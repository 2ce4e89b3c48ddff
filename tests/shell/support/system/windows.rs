//! Windows, and wine.

use std::env;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::{Path, PathBuf, absolute};
use std::process::Command;

use windows_sys::Win32::Foundation::WAIT_TIMEOUT;
use windows_sys::Win32::System::Threading::{OpenProcess, PROCESS_SYNCHRONIZE, WaitForSingleObject};

use crate::support::app::MOONSHELL;
use crate::support::programs;

/// It needs Developer Mode, or an administrator.
pub fn symlink(target: impl AsRef<Path>, link: impl AsRef<Path>) {
    // Windows does not follow a target that is written with forward slashes.
    let (target, link): (PathBuf, _) = (target.as_ref().components().collect(), link.as_ref());
    if link.with_file_name(&target).is_dir() {
        std::os::windows::fs::symlink_dir(target, link).unwrap();
    } else {
        std::os::windows::fs::symlink_file(target, link).unwrap();
    }
}

/// What starts one of the small Unix programs from the test's own process, whose `PATH` lacks the stand-ins.
pub fn unix_program(name: &str) -> String {
    programs::folder().join(name).display().to_string()
}

/// Adds what no program should lack to an empty environment.
pub fn set_up_environment(command: &mut Command, home: &Path) {
    let mut folders = vec![absolute(MOONSHELL).unwrap().with_file_name(""), programs::folder().to_owned()];
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    command.env("PATH", env::join_paths(folders).unwrap()).env("USERPROFILE", home);
    command.env("XDG_CONFIG_HOME", home.join(".config"));
    for name in ["SystemRoot", "ComSpec", "PATHEXT", "TEMP", "TMP"] {
        command.envs(env::var_os(name).map(|value| (name, value)));
    }
}

pub fn is_running(process: u32) -> bool {
    // SAFETY: `OpenProcess` has no preconditions.
    let handle = unsafe { OpenProcess(PROCESS_SYNCHRONIZE, 0, process) };
    if handle.is_null() {
        return false;
    }
    // SAFETY: the handle is open, and nothing else owns it.
    let handle = unsafe { OwnedHandle::from_raw_handle(handle) };
    // SAFETY: the handle is open.
    unsafe { WaitForSingleObject(handle.as_raw_handle(), 0) == WAIT_TIMEOUT }
}
