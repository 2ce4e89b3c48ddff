//! A program and all that it starts, kept together in a job object.

use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};

use windows_sys::Win32::Foundation::{DBG_TERMINATE_PROCESS, WAIT_TIMEOUT};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, GenerateConsoleCtrlEvent, GetConsoleCP};
use windows_sys::Win32::System::Diagnostics::ToolHelp::{
    CreateToolhelp32Snapshot, TH32CS_SNAPTHREAD, THREADENTRY32, Thread32First, Thread32Next,
};
use windows_sys::Win32::System::JobObjects::{AssignProcessToJobObject, TerminateJobObject};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_NO_WINDOW, CREATE_SUSPENDED, OpenThread, ResumeThread, THREAD_SUSPEND_RESUME,
    TerminateProcess, WaitForSingleObject,
};

use crate::os::windows::calls::owned;
use crate::os::windows::job::new_job;

/// The status of a program that was made to end.
pub(super) const KILLED: i32 = DBG_TERMINATE_PROCESS;

/// Dropping it ends nothing, so a program may leave others running.
pub(crate) struct Tree {
    job: OwnedHandle,
    leader: OwnedHandle,
    id: u32,
    own_group: bool,
    has_console: bool,
}

impl Tree {
    /// In a group of its own, Ctrl-C does not reach the program.
    pub fn start(command: &mut Command, own_group: bool) -> io::Result<(Child, Self)> {
        let job = new_job()?;
        // SAFETY: the call has no preconditions.
        let has_console = unsafe { GetConsoleCP() } != 0;
        let group = if own_group { CREATE_NEW_PROCESS_GROUP } else { 0 };
        // Otherwise each program of a windowed host would open a window.
        let window = if has_console { 0 } else { CREATE_NO_WINDOW };
        // It must start nothing before it is in the job.
        let mut child = command.creation_flags(CREATE_SUSPENDED | group | window).spawn()?;
        // SAFETY: both handles are open. If the host's own job rules this out, `end` still reaches the program itself.
        unsafe { AssignProcessToJobObject(job.as_raw_handle(), child.as_raw_handle()) };
        let id = child.id();
        match child.as_handle().try_clone_to_owned().and_then(|leader| resume(id).map(|()| leader)) {
            Ok(leader) => Ok((child, Self { job, leader, id, own_group, has_console })),
            Err(error) => child.kill().and(Err(error)),
        }
    }

    /// Waits for the program itself to end.
    #[cfg(feature = "terminal")]
    pub fn await_leader(&self) {
        self.runs_after(windows_sys::Win32::System::Threading::INFINITE);
    }

    /// Asks them all to end or, with `force`, makes them.
    pub fn end(&self, force: bool) {
        if force || !self.ask_to_end() {
            // SAFETY: both handles are open.
            unsafe {
                TerminateJobObject(self.job.as_raw_handle(), KILLED.cast_unsigned());
                TerminateProcess(self.leader.as_raw_handle(), KILLED.cast_unsigned());
            }
        }
    }

    /// False if waiting for them would be of no use.
    fn ask_to_end(&self) -> bool {
        if !self.has_console || !self.runs_after(0) {
            return false;
        }
        // A program in our own group cannot be singled out, but it may be cleaning up after the user's Ctrl-C.
        // SAFETY: the call takes no pointers, and the id stays the leader's while its handle is open.
        !self.own_group || unsafe { GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, self.id) } != 0
    }

    fn runs_after(&self, milliseconds: u32) -> bool {
        // SAFETY: the handle is open.
        unsafe { WaitForSingleObject(self.leader.as_raw_handle(), milliseconds) == WAIT_TIMEOUT }
    }
}

/// The standard library does not give out a new process's thread, so it is looked up.
fn resume(process: u32) -> io::Result<()> {
    let mut entry = THREADENTRY32 { dwSize: size_of::<THREADENTRY32>() as u32, ..Default::default() };
    let mut result = Err(io::Error::other("the program ended before it began"));
    // SAFETY: the new handles are ours, and the entry tells its own size.
    unsafe {
        let threads = owned(CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0))?;
        let mut has_entry = Thread32First(threads.as_raw_handle(), &mut entry);
        while has_entry != 0 {
            if entry.th32OwnerProcessID == process && result.is_err() {
                let thread = owned(OpenThread(THREAD_SUSPEND_RESUME, 0, entry.th32ThreadID))?;
                // A thread that other software has added was not suspended.
                if !matches!(ResumeThread(thread.as_raw_handle()), 0 | u32::MAX) {
                    result = Ok(());
                }
            }
            has_entry = Thread32Next(threads.as_raw_handle(), &mut entry);
        }
    }
    result
}
