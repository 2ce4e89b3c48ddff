//! Instructions and system calls, by callgrind. Unlike times, they hardly vary from run to run.

use std::path::Path;
use std::process::Command;

use crate::contender::Contender::{self, Floor, Moonshell, Reedline};
use crate::contender::{FEW, MANY, one_shot, piped_lines};
use crate::measure::{run_time, scratch};
use crate::pty::{PROMPT, Pty};

/// How many milliseconds without output mean that a program under callgrind has finished with a key.
const QUIET: i32 = 150;

const REPEATS: u64 = 10;
const LINES: u64 = 2000;

struct Counts {
    instructions: u64,
    system_calls: u64,
}

/// Its files stay out of the app's folder, where each line of the log would wake the shell's watcher.
fn under_callgrind(command: &Command) -> Command {
    let mut counted = Command::new("valgrind");
    counted.args(["--tool=callgrind", "--trace-syscalls=yes"]);
    counted.arg(format!("--log-file={}", scratch("../callgrind.log").display()));
    counted.arg(format!("--callgrind-out-file={}", scratch("../callgrind.out").display()));
    counted.arg(command.get_program()).args(command.get_args());
    counted.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    counted
}

fn last_counts() -> Counts {
    let log = String::from_utf8_lossy(&std::fs::read(scratch("../callgrind.log")).unwrap()).into_owned();
    let collected = log.lines().find_map(|line| line.split_once("Collected : ")).unwrap().1;
    // A call that blocks is logged again when it returns. The clock is read without a call, except under valgrind.
    let is_call = |entry: &&str| !entry.contains("... [async] -->") && !entry.contains("clock_gettime");
    let system_calls = log.split("SYSCALL[").skip(1).filter(is_call).count() as u64;
    Counts { instructions: collected.trim().parse().unwrap(), system_calls }
}

fn of_run(command: &Command, input: Option<&Path>) -> Counts {
    run_time(&mut under_callgrind(command), input);
    last_counts()
}

fn of_session(contender: Contender, further: usize, work: impl FnOnce(&mut Pty)) -> Counts {
    _ = std::fs::remove_dir_all(scratch("state"));
    let mut pty = Pty::start(under_callgrind(&contender.command(further, None)));
    pty.settle(1000);
    work(&mut pty);
    pty.settle(QUIET);
    // No contender catches this signal, so the cost of an exit is not counted.
    // SAFETY: `kill` has no preconditions, and the child has not been waited for.
    unsafe { libc::kill(pty.child.id() as libc::pid_t, libc::SIGALRM) };
    pty.child.wait().unwrap();
    last_counts()
}

/// The cost of one repeat, as the difference between a short run and one with `repeats` more.
fn of_each(repeats: u64, count: impl Fn(u64) -> Counts) -> Counts {
    let (short, long) = (count(1), count(1 + repeats));
    Counts {
        instructions: long.instructions.saturating_sub(short.instructions) / repeats,
        system_calls: (long.system_calls.saturating_sub(short.system_calls) + repeats / 2) / repeats,
    }
}

fn key(contender: Contender) -> Counts {
    let typed = |pty: &mut Pty, keys| (0..keys).for_each(|_| _ = (pty.time("z", &["z"]), pty.settle(QUIET)));
    of_each(REPEATS, |keys| of_session(contender, FEW, |pty| typed(pty, keys)))
}

/// The line is pasted, so that it is painted once, and not for each key.
fn line(contender: Contender) -> Counts {
    let enter = |pty: &mut Pty, number: u64| {
        pty.time(&format!("\x1b[200~add 770000 {number}\x1b[201~\r"), &[&(770_000 + number).to_string(), PROMPT]);
        pty.settle(QUIET);
    };
    of_each(REPEATS, |lines| of_session(contender, FEW, |pty| (1..=lines).for_each(|number| enter(pty, number))))
}

fn piped(contender: Contender) -> Counts {
    of_each(LINES, |lines| of_run(&contender.command(FEW, None), Some(&piped_lines(lines))))
}

fn row(work: &str, peer: &str, [ours, theirs]: [Counts; 2]) {
    let (instructions, calls) = ([ours.instructions, theirs.instructions], [ours.system_calls, theirs.system_calls]);
    println!("| {work} | {peer} | {} | {} | {} | {} |", instructions[0], instructions[1], calls[0], calls[1]);
}

pub fn run() {
    Contender::prepare();
    let start = |further| [Moonshell, Reedline].map(|contender| of_session(contender, further, |_| {}));
    println!("| Work | Peer | Instructions | The peer's | System calls | The peer's |\n|---|---|--:|--:|--:|--:|");
    row("Start until idle, 20 commands", "reedline", start(FEW));
    row("Start until idle, 10,000 commands", "reedline", start(MANY));
    row("One command, one-shot", "`lua5.4`", one_shot().map(|command| of_run(&command, None)));
    row("A key", "floor", [Moonshell, Floor].map(key));
    row("A pasted line and Enter", "floor", [Moonshell, Floor].map(line));
    row("A piped line", "floor", [Moonshell, Floor].map(piped));
}
