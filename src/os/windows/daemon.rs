//! A server that outlives the client that starts it, and the private folder where clients find it.

use std::fs::{self, File};
use std::os::windows::io::{AsRawHandle, IntoRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::ptr::without_provenance_mut;
use std::{env, io};

use windows_sys::Win32::Foundation::{HANDLE_FLAG_INHERIT, SetHandleInformation};
use windows_sys::Win32::System::Console::{STD_ERROR_HANDLE, SetStdHandle};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, JOB_OBJECT_LIMIT_BREAKAWAY_OK, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
};
use windows_sys::Win32::System::Threading::{CREATE_BREAKAWAY_FROM_JOB, CREATE_NO_WINDOW};

use super::calls::check;
use super::job::new_job;

/// A server that is starting. Until this is dropped, it ends with this process, so that Ctrl-C ends a load that hangs.
pub(crate) struct Daemon {
    process: Child,
    job: OwnedHandle,
}

impl Daemon {
    /// The server gets a hidden console of its own. With none at all, each program that it runs would open a window.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let job = new_job()?;
        end_on_close(&job, true)?;
        withhold_handles();
        // An ssh session ends all that is in its job. Not every job lets a process leave.
        let outside = command.creation_flags(CREATE_NO_WINDOW | CREATE_BREAKAWAY_FROM_JOB).spawn();
        let process = outside.or_else(|_| command.creation_flags(CREATE_NO_WINDOW).spawn())?;
        // SAFETY: both handles are open. If another job rules this out, the server merely outlasts a Ctrl-C.
        unsafe { AssignProcessToJobObject(job.as_raw_handle(), process.as_raw_handle()) };
        Ok(Self { process, job })
    }

    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.process.try_wait().ok().flatten()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        _ = end_on_close(&self.job, false);
    }
}

/// Sets whether a job's processes end with its handle, as when this process is killed.
fn end_on_close(job: &OwnedHandle, ends: bool) -> io::Result<()> {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    let ending = if ends { JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE } else { 0 };
    // The server stays in the job, which is not to restrict it.
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_BREAKAWAY_OK | ending;
    let (kind, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the handle is open, and the structure is of that kind and size.
    check(unsafe { SetInformationJobObject(job.as_raw_handle(), kind, (&raw const limits).cast(), size) })
}

/// Keeps programs from inheriting what this process has, whose readers would wait for them to end. A `Command` passes
/// copies of its three streams, so those still arrive.
fn withhold_handles() {
    // Windows has no documented list of a process's handles, but they are small multiples of four.
    for handle in (4..0x1000).step_by(4).map(without_provenance_mut) {
        // SAFETY: the call changes only a flag, and fails for a number that is no handle.
        unsafe { SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0) };
    }
}

/// Lets go of standard error. The server has never shared its client's console.
pub(crate) fn detach() -> io::Result<()> {
    let null = File::options().write(true).open("NUL")?;
    // SAFETY: the handle is open, and is never closed.
    check(unsafe { SetStdHandle(STD_ERROR_HANDLE, null.into_raw_handle()) })
}

/// The same for every spelling of the working folder. No other can take its name while a server runs in it.
pub(crate) fn working_folder_identity() -> String {
    fs::canonicalize(".").or_else(|_| env::current_dir()).unwrap_or_default().display().to_string()
}

/// This user's folder for sockets: the first of the usual places in which `socket_name` makes a path that fits.
pub(crate) fn socket_folder(socket_name: &str) -> PathBuf {
    let within = |variable, name| env::var_os(variable).map(|root| Path::new(&root).join(name));
    let usual = [within("XDG_RUNTIME_DIR", "moonshell"), within("LOCALAPPDATA", "moonshell-servers")];
    let fits = |folder: &PathBuf| {
        folder.is_absolute()
            && folder.parent().is_some_and(Path::is_dir)
            && folder.join(socket_name).as_os_str().len() <= super::socket::LONGEST_PATH
    };
    usual.into_iter().flatten().find(fits).unwrap_or_else(|| env::temp_dir().join("moonshell-servers"))
}

/// Nothing rests on the rights of one that is there already: each pipe has rights of its own.
pub(crate) fn private_folder(path: &Path) -> io::Result<()> {
    super::file::create_private_folders(path)
}
