//! A program on a pseudo-terminal, with a model of its screen.

use std::num::NonZeroU16;
use std::process::Command;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, PtySize};
use regex::RegexBuilder;

use super::PATIENCE;
use super::pty::Pty;

pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const BACKSPACE: &str = "\x7f";
pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const CTRL_R: &str = "\x12";
pub const CTRL_U: &str = "\x15";
pub const CTRL_Z: &str = "\x1a";

/// Wine's console takes no escape codes, so the line has no colours and no hints there.
pub const STYLES_THE_LINE: bool = !cfg!(wine);

/// A pseudoconsole writes codes of its own, so only on Unix is `raw` what the program wrote.
pub const PASSES_CODES_ON: bool = cfg!(unix);

pub struct Terminal {
    /// Gone after a hang-up.
    pty: Option<Pty>,
    child: Box<dyn Child + Send + Sync>,
    parser: vt100::Parser<Replies>,
    settings: Option<String>,
    /// All that the program has written.
    pub raw: Vec<u8>,
    /// Whether the terminal answers questions about itself.
    pub answers: bool,
}

#[derive(Default)]
struct Replies(String);

impl vt100::Callbacks for Replies {
    fn unhandled_csi(&mut self, screen: &mut vt100::Screen, _: Option<u8>, _: Option<u8>, _: &[&[u16]], code: char) {
        let (row, column) = screen.cursor_position();
        match code {
            'n' => self.0 += &format!("\x1b[{};{}R", row + 1, column + 1),
            'c' => self.0 += "\x1b[?6c",
            _ => {}
        }
    }

    fn unhandled_osc(&mut self, _: &mut vt100::Screen, parts: &[&[u8]]) {
        if parts == [&b"11"[..], b"?"] {
            self.0 += "\x1b]11;rgb:1010/2020/3030\x1b\\";
        }
    }
}

fn model_size(rows: u16, columns: u16) -> (NonZeroU16, NonZeroU16) {
    let or = |size, usual| NonZeroU16::new(size).or(NonZeroU16::new(usual)).unwrap();
    (or(rows, 24), or(columns, 80))
}

impl Terminal {
    /// The program gets only the variables that `command` sets.
    pub fn spawn(command: &Command, rows: u16, columns: u16) -> Self {
        let pair =
            portable_pty::native_pty_system().openpty(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
        let mut builder = CommandBuilder::new(command.get_program());
        #[cfg(wine)]
        builder.get_argv_mut().insert(0, super::programs::folder().join("on-console.exe").into());
        builder.args(command.get_args());
        builder.env_clear();
        builder.env("TERM", "xterm-256color");
        for (name, value) in command.get_envs() {
            value.inspect(|value| builder.env(name, value));
        }
        command.get_current_dir().inspect(|folder| builder.cwd(folder));
        let pty = Pty::new(pair);
        let settings = pty.line_settings();
        let child = pty.pair.slave.spawn_command(builder).unwrap();
        let (rows, columns) = model_size(rows, columns);
        let parser = vt100::Parser::new_with_callbacks(rows, columns, 0, Replies::default());
        Self { pty: Some(pty), child, parser, settings, raw: Vec::new(), answers: true }
    }

    /// Takes in what the program has written, waiting a moment if there is nothing.
    pub fn pump(&mut self, millis: i32) {
        let Some(pty) = &mut self.pty else { return std::thread::sleep(Duration::from_millis(millis as u64)) };
        let written = pty.read(millis);
        self.take_in(written);
    }

    fn take_in(&mut self, written: Vec<u8>) {
        self.parser.process(&written);
        self.raw.extend(written);
        let replies = std::mem::take(&mut self.parser.callbacks_mut().0);
        if self.answers && !replies.is_empty() {
            self.send(replies);
        }
    }

    pub fn send(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        let (mut keys, deadline) = (keys.as_ref(), Instant::now() + PATIENCE);
        #[cfg(wine)]
        if keys.contains(&CTRL_C.as_bytes()[0]) {
            super::programs::press_on_console_of(self.process_id(), keys);
            return self;
        }
        while !keys.is_empty() {
            match self.pty.as_mut().unwrap().write(keys) {
                Ok(written) => keys = &keys[written..],
                Err(_) => self.pump(5),
            }
            assert!(Instant::now() < deadline, "the program reads no keys:\n{}", self.text());
        }
        self
    }

    #[track_caller]
    pub fn until(&mut self, wanted: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        self.pump(0);
        while !holds(self) {
            assert!(Instant::now() < deadline, "waited for {wanted}, at {:?} on:\n{}", self.typed(), self.text());
            self.pump(10);
        }
        self
    }

    /// Waits for a pattern on the screen, in which `^` and `$` match at each row.
    #[track_caller]
    pub fn shows(&mut self, pattern: &str) -> &mut Self {
        let regex = RegexBuilder::new(pattern).multi_line(true).build().unwrap();
        self.until(&format!("{pattern:?}"), |terminal| regex.is_match(&terminal.text()))
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text:?} to go"), |terminal| !terminal.text().contains(text))
    }

    /// Waits for the cursor's row to be this, up to the cursor.
    #[track_caller]
    pub fn reads(&mut self, text: &str) -> &mut Self {
        self.until(&format!("the line {text:?}"), |terminal| terminal.typed() == text)
    }

    /// Types a line, and waits for its output and then for the prompt `T$ `.
    #[track_caller]
    pub fn enter(&mut self, line: &str, then: &str) -> &mut Self {
        self.send(format!("{line}\r")).shows(then).reads("T$ ")
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn text(&self) -> String {
        let rows = self.screen().rows(0, self.screen().size().1.get());
        rows.map(|row| row.trim_end().to_owned() + "\n").collect::<String>().trim_end().to_owned()
    }

    pub fn typed(&self) -> String {
        let (row, column) = self.screen().cursor_position();
        let cells = (0..column).filter_map(|column| self.screen().cell(row, column));
        cells
            .filter(|cell| !cell.is_wide_continuation())
            .map(|cell| if cell.has_contents() { cell.contents() } else { " " })
            .collect()
    }

    pub fn wrote(&self, text: &str) -> usize {
        String::from_utf8_lossy(&self.raw).matches(text).count()
    }

    pub fn resize(&mut self, rows: u16, columns: u16) -> &mut Self {
        let size = model_size(rows, columns);
        self.parser.set_size(size.0, size.1);
        self.pty.as_ref().unwrap().pair.master.resize(PtySize { rows, cols: columns, ..PtySize::default() }).unwrap();
        self
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    #[cfg(unix)]
    pub fn signal(&mut self, signal: i32) -> &mut Self {
        // SAFETY: `kill` has no preconditions.
        assert_eq!(unsafe { libc::kill(self.process_id() as i32, signal) }, 0);
        self
    }

    pub fn hang_up(&mut self) -> &mut Self {
        self.pty = None;
        self
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    #[track_caller]
    pub fn ends(&mut self) -> ExitStatus {
        self.until("the program to end", Self::has_ended).pump(0);
        #[cfg(windows)]
        if let Some(rest) = self.pty.as_mut().map(Pty::read_rest) {
            self.take_in(rest);
        }
        self.child.wait().unwrap()
    }

    /// What is not as it was at the start.
    pub fn leftovers(&self) -> Vec<&'static str> {
        let screen = self.screen();
        let settings = self.pty.as_ref().unwrap().line_settings();
        let checks = [
            (settings != self.settings, "line settings"),
            (screen.bracketed_paste(), "bracketed paste"),
            // Wine's console hides it for its own drawing, and the shell's codes for it are dropped there.
            (screen.hide_cursor() && !cfg!(wine), "hidden cursor"),
            (screen.alternate_screen(), "second screen"),
            (screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None, "mouse"),
        ];
        checks.into_iter().filter_map(|(left, name)| left.then_some(name)).collect()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if !self.has_ended() {
            // On Unix, `kill` would only hang up at first.
            #[cfg(unix)]
            self.signal(libc::SIGKILL);
            #[cfg(windows)]
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
