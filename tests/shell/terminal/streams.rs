//! Runs with no terminal, whose streams close, fill up or stall.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::*;

const FLOOD: &str = "while true do print('again') end";

#[cfg(unix)]
fn printed_by(app: &App, script: &str) -> String {
    String::from_utf8(in_sh(app, script).output().unwrap().stdout).unwrap()
}

#[test]
fn both_streams_keep_their_order() {
    let app = going("for i = 1, 500 do print(i) io.stderr:write(-i, '\\n') end");
    let expected: String = (1..=500).map(|number| format!("{number}\n-{number}\n")).collect();
    assert_eq!(redirected(&app, "go 2>&1").output().unwrap().stdout, expected.as_bytes());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let app = going(FLOOD);
    let mut child = moonshell(&app).arg("go").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "again");
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &*String::from_utf8_lossy(&ended.stderr)), (Some(141), ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let printed = printed_by(&app("", ""), "$MOONSHELL app.lua show a 2>&1 >/dev/full; echo $?");
    assert!(printed.contains("cannot write to standard output: No space") && printed.ends_with("\n1\n"), "{printed}");
}

#[cfg(unix)]
#[test]
fn sigterm_gets_through_a_stalled_reader_and_runs_the_cleanup() {
    let app = going(&format!(
        "local _ <close> = setmetatable({{}}, {{ __close = function() io.open('tidy', 'w'):close() end }}) print(('x\\n'):rep(1e5)) {FLOOD}"
    ));
    let mut child = moonshell(&app).arg("go").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    // SAFETY: `kill` has no preconditions.
    unsafe { libc::kill(child.id() as i32, libc::SIGTERM) };
    assert_eq!(child.wait().unwrap().code(), Some(143));
    assert!(app.path("tidy").exists());
}

#[cfg(unix)]
#[test]
fn sigterm_gets_through_a_stalled_reader_after_the_command_has_ended() {
    use std::io::Read;

    let app = going("io.write(('x'):rep(1e5))");
    let mut child = moonshell(&app).arg("go").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    // SAFETY: `kill` has no preconditions.
    unsafe { libc::kill(child.id() as i32, libc::SIGTERM) };
    assert_eq!(child.wait().unwrap().code(), Some(143));
}

#[test]
fn each_piped_line_is_answered_before_the_next_is_sent() {
    let app = app("", "");
    let mut child = moonshell(&app).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for number in 0..20 {
        writeln!(input, "show {number}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("[{number}]"));
    }
    writeln!(input, "exit 4").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(4));
}

#[cfg(unix)]
#[test]
fn input_that_nobody_asks_for_is_left_unread() {
    assert_eq!(printed_by(&app("", ""), "echo left | { $MOONSHELL app.lua show a; cat; }"), "[a]\nleft\n");
}
