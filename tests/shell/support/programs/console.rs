//! Makes up for wine's pseudoconsole, which gives a program no standard streams and stops reading keys at a Ctrl-C.

use std::fs::File;
use std::io::Result;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::Command;
use std::ptr::null;

use windows_sys::Win32::System::Console::{self as console, INPUT_RECORD, KEY_EVENT_RECORD};
use windows_sys::Win32::System::JobObjects as jobs;
use windows_sys::Win32::System::Threading::{DETACHED_PROCESS, GetCurrentProcess};

/// `on-console PROGRAM [ARGUMENT...]` runs a program with the console as its streams. Killing it kills the program.
pub fn on_console(arguments: &[String]) -> Result<i32> {
    extern "system" fn survive(_: u32) -> i32 {
        1
    }
    let mut limits = jobs::JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags =
        jobs::JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | jobs::JOB_OBJECT_LIMIT_BREAKAWAY_OK;
    let (kind, size) = (jobs::JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
    // SAFETY: the handler has the right signature, and the structure is of that kind and size.
    unsafe {
        console::SetConsoleCtrlHandler(Some(survive), 1);
        let job = jobs::CreateJobObjectW(null(), null());
        jobs::SetInformationJobObject(job, kind, (&raw const limits).cast(), size);
        jobs::AssignProcessToJobObject(job, GetCurrentProcess());
    }
    let mut command = Command::new(&arguments[0]);
    command.args(&arguments[1..]).stdin(open("CONIN$")?).stdout(open("CONOUT$")?).stderr(open("CONOUT$")?);
    Ok(command.status()?.code().unwrap())
}

fn open(device: &str) -> Result<File> {
    File::options().read(true).write(true).open(device)
}

/// Each character is one key, so there can be no escape sequence. It does nothing if the process has ended.
pub fn press_on_console_of(process: u32, keys: &[u8]) {
    let mut command = Command::new(super::folder().join("press.exe"));
    command.arg(process.to_string()).arg(str::from_utf8(keys).unwrap());
    command.creation_flags(DETACHED_PROCESS).status().unwrap();
}

/// `press PROCESS KEYS`.
pub fn press(arguments: &[String]) -> Result<i32> {
    // SAFETY: neither call takes a pointer. The second keeps the Ctrl-C from ending this program.
    unsafe {
        if console::AttachConsole(arguments[0].parse().unwrap()) == 0 {
            return Ok(1);
        }
        console::SetConsoleCtrlHandler(None, 1);
    }
    let input = open("CONIN$")?;
    let records: Vec<_> = arguments[1].encode_utf16().map(key_down).collect();
    // SAFETY: the pointer and the length are those of one vector.
    unsafe { console::WriteConsoleInputW(input.as_raw_handle(), records.as_ptr(), records.len() as u32, &mut 0) };
    Ok(0)
}

fn key_down(unit: u16) -> INPUT_RECORD {
    let (code, state) = match unit {
        0x0d | 0x1b => (unit, 0),
        ..0x20 => (unit + 0x40, console::LEFT_CTRL_PRESSED),
        _ => (0, 0),
    };
    let key = KEY_EVENT_RECORD {
        bKeyDown: 1,
        wRepeatCount: 1,
        wVirtualKeyCode: code,
        uChar: console::KEY_EVENT_RECORD_0 { UnicodeChar: unit },
        dwControlKeyState: state,
        ..Default::default()
    };
    INPUT_RECORD { EventType: console::KEY_EVENT as u16, Event: console::INPUT_RECORD_0 { KeyEvent: key } }
}
