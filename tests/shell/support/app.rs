//! An app in a folder of its own, and the binary run there with a clean environment.

use std::env::consts::EXE_EXTENSION;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::ran::Ran;
use super::system::{native, set_up_environment};

pub const MOONSHELL: &str = env!("CARGO_BIN_EXE_moonshell");

/// `echo` brackets each word that it gets, and `fail` fails.
const BASICS: &str = r#"app { name = "T" }
command { name = "echo", params = { "words..." }, run = function(args) print("[" .. table.concat(args.words, "][") .. "]") end }
command { name = "fail", run = function() return nil, "no luck" end }"#;

pub struct App(TempDir);

impl App {
    /// `lua` is the whole of `app.lua`.
    pub fn new(lua: &str) -> Self {
        let app = Self(tempfile::Builder::new().prefix("ms").tempdir().unwrap());
        app.write("app.lua", lua);
        app
    }

    /// An app named T with the basic commands, and then `lua` from line 4 on.
    pub fn with(lua: &str) -> Self {
        Self::new(&format!("{BASICS}\n{lua}"))
    }

    /// The same, with a command `go` whose handler is `body`, on line 5.
    pub fn going(body: &str) -> Self {
        Self::with(&format!(
            "command {{ name = 'go', params = {{ 'words...' }}, run = function(args, opts, input)\n{body}\nend }}"
        ))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(native(name))
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Empty if the file is missing.
    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// The binary with no arguments yet.
    pub fn command(&self) -> Command {
        self.program(MOONSHELL)
    }

    /// One of the examples, which `cargo test` builds unless it is told to build only some targets.
    pub fn example(&self, name: &str) -> Command {
        let path = Path::new(MOONSHELL).with_file_name("examples").join(name).with_extension(EXE_EXTENSION);
        assert!(path.exists(), "build the examples first: cargo build --examples --all-features");
        self.program(path)
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let (mut command, folder) = (Command::new(program), self.0.path());
        command.current_dir(folder).env_clear().env("LANG", "C.UTF-8").env("TERM", "xterm-256color");
        command.env("XDG_STATE_HOME", folder.join("state")).env("XDG_RUNTIME_DIR", folder);
        set_up_environment(&mut command, folder);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        Ran::of(self.command().args(arguments), input.as_ref())
    }

    pub fn line(&self, line: &str) -> Ran {
        self.run(&["app.lua", "-c", line])
    }
}
