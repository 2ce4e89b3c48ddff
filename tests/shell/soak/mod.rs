//! A seeded random run on real terminals: nothing panics or hangs, the shell answers, and each terminal is restored.
//!
//! `SOAK_SEED` is the first seed, `SOAK_RUNS` the number of seeds and `SOAK_STEPS` the length of each run.
#![cfg(unix)]

mod steps;

use std::os::unix::net::UnixStream;

use steps::{Dice, SOCKET};

use crate::support::app::App;
use crate::support::terminal::{CTRL_C, CTRL_U, Terminal};

/// How many steps pass between two checks that the shell answers.
const ROUND: u64 = 100;

/// Undoes a Ctrl-S, after which no code could reach the terminal to restore it.
const CTRL_Q: &str = "\x11";

struct Soak {
    dice: Dice,
    /// The shell's own, and then that of an attached client.
    terminals: Vec<Terminal>,
    rude_client: Option<UnixStream>,
    marks: usize,
    app: App,
}

impl Soak {
    fn start(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let app = App::new(&steps::source(&mut dice));
        let mut soak = Self { dice, terminals: Vec::new(), rude_client: None, marks: 0, app };
        soak.open(&["app.lua", "--listen", SOCKET, "--reload", "auto"]);
        soak
    }

    fn open(&mut self, arguments: &[&str]) {
        self.terminals.push(Terminal::spawn(self.app.command().args(arguments), 24, 80));
        self.until("the first prompt", |terminal| terminal.wrote("$ ") > 0);
    }

    /// Waits on the newest terminal, and keeps the others' output flowing.
    fn until(&mut self, wanted: &str, mut holds: impl FnMut(&mut Terminal) -> bool) {
        let (newest, others) = self.terminals.split_last_mut().unwrap();
        newest.until(wanted, |newest| {
            for other in &mut *others {
                other.pump(0);
                assert!(!other.has_ended(), "the shell ended:\n{}", other.text());
            }
            holds(newest)
        });
    }

    fn step(&mut self) {
        let attached = self.terminals.len() > 1;
        match self.dice.below(100) {
            0..3 => steps::save(&mut self.dice, &self.app),
            3 => self.rude_client = Some(steps::rude_client(&mut self.dice, &self.app)),
            4 => self.rude_client = None,
            5 if attached => self.close(),
            5..8 if !attached => self.open(&["attach", SOCKET]),
            _ => {
                let chosen = self.dice.below(self.terminals.len());
                steps::use_terminal(&mut self.dice, &mut self.terminals[chosen]);
            }
        }
        let pause = self.dice.pick(&[0, 0, 2, 10]);
        self.terminals.iter_mut().for_each(|terminal| terminal.pump(pause));
    }

    /// Has the newest terminal run a command. Getting out of whatever is open there may take some attempts.
    fn expect_answer(&mut self) {
        self.marks += 1;
        let name = format!("mark{}", self.marks);
        let (path, mut turn) = (self.app.path(&name), 0_u32);
        self.until(&name, |terminal| {
            assert!(!terminal.has_ended(), "it ended:\n{}", terminal.text());
            turn += 1;
            // The pauses grow, so that on a slow machine a Ctrl-C does not cancel every attempt.
            match turn - turn.isqrt().pow(2) {
                _ if path.exists() => return true,
                0 => drop(terminal.send(CTRL_C)),
                2 => drop(terminal.send(format!("{CTRL_U}mark {name}\r"))),
                _ => {}
            }
            false
        });
    }

    /// Ends the newest terminal's program, in the middle of whatever it is doing.
    fn close(&mut self) {
        let signal = self.dice.pick(&[None, Some(libc::SIGTERM), Some(libc::SIGHUP)]);
        match signal {
            // No Ctrl-C goes with it: on the way out, that makes the system discard the codes that restore the terminal.
            None => {
                self.expect_answer();
                self.until("finish", |terminal| terminal.has_ended() || terminal.send("finish 6\r").has_ended());
            }
            Some(signal) => drop(self.terminals.last_mut().unwrap().send(CTRL_Q).signal(signal)),
        }
        self.until("the end", Terminal::has_ended);
        let mut terminal = self.terminals.pop().unwrap();
        let status = terminal.ends().exit_code();
        let written = String::from_utf8_lossy(&terminal.raw);
        assert_eq!(written.find("panicked").map(|at| written[at..].chars().take(300).collect::<String>()), None);
        assert_eq!(status, signal.map_or(6, |signal| 128 + signal as u32), "{}", terminal.text());
        assert_eq!(terminal.leftovers(), [""; 0], "{}", terminal.text());
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

#[test]
fn the_shell_outlasts_a_random_run() {
    for seed in (setting("SOAK_SEED", 1)..).take(setting("SOAK_RUNS", 3) as usize) {
        println!("seed {seed}");
        let mut soak = Soak::start(seed);
        for step in 1..=setting("SOAK_STEPS", 350) {
            soak.step();
            if step % ROUND == 0 {
                soak.expect_answer();
            }
        }
        while !soak.terminals.is_empty() {
            soak.close();
        }
        assert!(!soak.app.path(SOCKET).exists());
    }
}
