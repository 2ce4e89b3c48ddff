//! Fuzzes the protocol: each input is what one client sends to a real server, in this process.
#![no_main]

use std::io::{Read, Write};
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::sync::{LazyLock, mpsc};
use std::time::Duration;

use moonshell::{Shell, serde_json};

/// The server has no powers, so no input reaches a file or a program, and `shutdown` is refused.
static SOCKET: LazyLock<PathBuf> = LazyLock::new(|| {
    let (listening, socket) = mpsc::channel();
    std::thread::spawn(move || {
        let path = std::env::temp_dir().join(format!("moonshell-fuzz-{}.sock", std::process::id()));
        let builder = Shell::builder().source("app.lua", include_str!("../../src/fuzzing/app.lua"));
        let mut shell = builder.sandbox(true).build().unwrap();
        shell.listen(&path).unwrap();
        listening.send(path).unwrap();
        shell.serve()
    });
    socket.recv().unwrap()
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut client = UnixStream::connect(&*SOCKET).unwrap();
    client.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    // The server may hang up first, after `exit`.
    _ = client.write_all(input).and_then(|()| client.shutdown(Shutdown::Write));
    let mut replies = Vec::new();
    if let Err(error) = client.read_to_end(&mut replies) {
        assert_eq!(error.kind(), std::io::ErrorKind::ConnectionReset);
    }
    for line in str::from_utf8(&replies).unwrap().lines() {
        // An id comes back as it was sent, and may be a number that no `Value` holds.
        serde_json::from_str::<&serde_json::value::RawValue>(line).unwrap();
        assert!(line.contains(r#""jsonrpc":"2.0""#), "{line}");
    }
});
