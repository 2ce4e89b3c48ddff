//! A finished run of a program, and what to expect of it.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Instant;

#[derive(Debug)]
pub struct Ran {
    pub command: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

fn drain(mut pipe: impl Read) -> String {
    let mut bytes = Vec::new();
    pipe.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The text as `wanted` would spell it. Unless that has a backslash, its `/` stands for either separator on Windows.
pub fn spelled_like(wanted: &str, text: &str) -> String {
    if cfg!(windows) && wanted.contains('/') && !wanted.contains('\\') {
        text.replace('\\', "/")
    } else {
        text.to_owned()
    }
}

impl Ran {
    /// A program that hangs is killed, and so has no status.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, stdout, stderr) =
            (child.stdin.take().unwrap(), child.stdout.take().unwrap(), child.stderr.take().unwrap());
        thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            let (stdout, stderr) = (scope.spawn(|| drain(stdout)), scope.spawn(|| drain(stderr)));
            let deadline = Instant::now() + super::PATIENCE;
            while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
                thread::sleep(super::PAUSE);
            }
            _ = child.kill();
            let (status, arguments) = (child.wait().unwrap().code(), command.get_args().collect::<Vec<_>>());
            Self {
                command: format!("{arguments:?}"),
                status,
                stdout: stdout.join().unwrap(),
                stderr: stderr.join().unwrap(),
            }
        })
    }

    /// It succeeded, printed exactly this, and said nothing on standard error.
    #[track_caller]
    pub fn prints(&self, stdout: &str) -> &Self {
        let printed = spelled_like(stdout, &self.stdout);
        assert_eq!((self.status, &*printed, &*self.stderr), (Some(0), stdout, ""), "{}", self.command);
        self
    }

    /// It ended with this status, and its errors hold this text.
    #[track_caller]
    pub fn fails(&self, status: i32, error: &str) -> &Self {
        let has_error = spelled_like(error, &self.stderr).contains(error);
        assert!(self.status == Some(status) && has_error, "wanted {status} and {error:?}: {self:#?}");
        self
    }

    /// It printed exactly this, whatever its status.
    #[track_caller]
    pub fn after(&self, stdout: &str) -> &Self {
        assert_eq!(spelled_like(stdout, &self.stdout), stdout, "{self:#?}");
        self
    }

    /// It succeeded, and its output holds this text.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        let has_text = spelled_like(text, &self.stdout).contains(text);
        assert!(self.status == Some(0) && has_text, "wanted {text:?}: {self:#?}");
        self
    }

    /// Neither stream holds this text.
    #[track_caller]
    pub fn omits(&self, text: &str) -> &Self {
        let has_text = [&self.stdout, &self.stderr].iter().any(|stream| spelled_like(text, stream).contains(text));
        assert!(!has_text, "unwanted {text:?}: {self:#?}");
        self
    }
}
