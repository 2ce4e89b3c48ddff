//! A server that outlives the client that starts it, and the private folder where clients find it.

use std::fs::{self, File};
use std::os::windows::io::{AsRawHandle, HandleOrNull, IntoRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::ptr::{null, without_provenance_mut};
use std::{env, io};

use windows_sys::Win32::Foundation::{FALSE, HANDLE_FLAG_INHERIT, SetHandleInformation};
use windows_sys::Win32::System::Console::{STD_ERROR_HANDLE, SetStdHandle};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_BREAKAWAY_OK, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
};
use windows_sys::Win32::System::Threading::{CREATE_BREAKAWAY_FROM_JOB, CREATE_NO_WINDOW};

/// A server that is starting. Until this is dropped, it ends with this process, so that Ctrl-C ends a load that hangs.
pub(crate) struct Daemon {
    process: Child,
    job: Option<OwnedHandle>,
}

impl Daemon {
    /// The server gets a hidden console of its own. With none at all, each program that it runs would open a window.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        withhold_handles();
        // An ssh session ends all that is in its job. Not every job lets a process leave.
        let outside = command.creation_flags(CREATE_NO_WINDOW | CREATE_BREAKAWAY_FROM_JOB).spawn();
        let process = outside.or_else(|_| command.creation_flags(CREATE_NO_WINDOW).spawn())?;
        Ok(Self { job: job_that_ends(&process), process })
    }

    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.process.try_wait().ok().flatten()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        self.job.iter().for_each(|job| set_limits(job, JOB_OBJECT_LIMIT_BREAKAWAY_OK));
    }
}

fn job_that_ends(process: &Child) -> Option<OwnedHandle> {
    // SAFETY: both pointers may be null, and the result is null or a handle that nothing else owns.
    let job = OwnedHandle::try_from(unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null())) }).ok()?;
    set_limits(&job, JOB_OBJECT_LIMIT_BREAKAWAY_OK | JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
    // SAFETY: both handles are open.
    (unsafe { AssignProcessToJobObject(job.as_raw_handle(), process.as_raw_handle()) } != FALSE).then_some(job)
}

fn set_limits(job: &OwnedHandle, flags: u32) {
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = flags;
    let (kind, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the handle is open, and the pointer and the size are those of the structure that `kind` names.
    unsafe { SetInformationJobObject(job.as_raw_handle(), kind, (&raw const limits).cast(), size) };
}

/// Keeps programs from inheriting what this process has, whose readers would wait for them to end. A `Command` passes
/// copies of its three streams, so those still arrive.
fn withhold_handles() {
    // Windows has no documented list of a process's handles, but they are small multiples of four.
    let likely = (4..0x1000).step_by(4).map(without_provenance_mut);
    for handle in likely.chain([io::stdin().as_raw_handle(), io::stdout().as_raw_handle(), io::stderr().as_raw_handle()]) {
        // SAFETY: the call changes only a flag, and fails for a number that is no handle.
        unsafe { SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0) };
    }
}

/// Lets go of standard error. The server has never shared its client's console.
pub(crate) fn detach() -> io::Result<()> {
    let null = File::options().write(true).open("NUL")?;
    // SAFETY: the handle is open, and is never closed.
    let replaced = unsafe { SetStdHandle(STD_ERROR_HANDLE, null.into_raw_handle()) };
    if replaced == FALSE { Err(io::Error::last_os_error()) } else { Ok(()) }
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

/// It takes its rights from the user's profile. Nothing rests on them: each pipe has rights of its own.
pub(crate) fn private_folder(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}
