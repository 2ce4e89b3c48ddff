//! The one app, `add A B [-v]` and N commands like it, on each shell.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{scratch, write};

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");

/// How many further commands an app has.
pub const FEW: usize = 20;
pub const MANY: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Contender {
    Moonshell,
    Floor,
    Reedline,
    Cmd2,
}

pub fn moonshell() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_moonshell"));
    command.env("XDG_STATE_HOME", scratch("state"));
    command
}

pub fn app(further: usize, history: Option<&Path>) -> String {
    let history = history.map(|file| format!("history = {{ file = {file:?}, size = 100000, file_size = 100000 }}"));
    format!(
        r#"app {{ name = "B", {} }}
        for number = 0, {further} do
          command {{
            name = "add" .. (number > 0 and number or ""),
            description = "Adds two integers",
            params = {{ param {{ name = "a", type = "integer" }}, param {{ name = "b", type = "integer" }} }},
            options = {{ option {{ short = "v", long = "verbose" }} }},
            run = function(args) return args.a + args.b end,
          }}
        end"#,
        history.unwrap_or_default()
    )
}

/// One command from the command line, and the least that `lua5.4` can do.
pub fn one_shot() -> [Command; 2] {
    let (mut ours, mut plain) = (Contender::Moonshell.command(FEW, None), Command::new("lua5.4"));
    ours.args(["add", "1", "2"]);
    plain.args(["-e", "x=1"]);
    [ours, plain]
}

pub fn piped_lines(lines: u64) -> PathBuf {
    write(&format!("lines-{lines}"), &(0..lines).map(|number| format!("add {number} 2\n")).collect::<String>())
}

pub fn history_file(entries: usize) -> PathBuf {
    write(
        &format!("history-{entries}"),
        &(0..entries).map(|number| format!("add{} {number} 1\n", number % 20 + 1)).collect::<String>(),
    )
}

impl Contender {
    pub const ALL: [Self; 4] = [Self::Moonshell, Self::Floor, Self::Reedline, Self::Cmd2];

    /// Builds the Rust peers and installs cmd2, all under `target`.
    pub fn prepare() {
        let run = |command: &mut Command| assert!(command.status().unwrap().success(), "{command:?}");
        run(Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--release", "--examples", "--target-dir"])
            .arg(scratch("peers"))
            .current_dir(PEERS));
        if !scratch("python/cmd2").exists() {
            run(Command::new("python3")
                .args(["-m", "pip", "install", "--quiet", "cmd2==4.4.5", "--target"])
                .arg(scratch("python")));
        }
    }

    pub fn command(self, further: usize, history: Option<&Path>) -> Command {
        let mut command = match self {
            Self::Moonshell => moonshell(),
            Self::Floor => Command::new(scratch("peers/release/examples/floor")),
            Self::Reedline => Command::new(scratch("peers/release/examples/reedline")),
            Self::Cmd2 => Command::new("python3"),
        };
        match self {
            Self::Moonshell => {
                let entries = history.map_or(0, |file| file.metadata().unwrap().len());
                command.arg(write(&format!("app-{further}-{entries}.lua"), &app(further, history)))
            }
            Self::Floor => &mut command,
            Self::Reedline => command.arg(further.to_string()).args(history),
            Self::Cmd2 => command
                .env("PYTHONPATH", scratch("python"))
                .arg(format!("{PEERS}/cmd2_app.py"))
                .arg(further.to_string()),
        };
        command
    }

    /// How many milliseconds without output mean that it has finished with a key.
    pub fn quiet(self) -> i32 {
        if self == Self::Cmd2 { 150 } else { 8 }
    }
}
