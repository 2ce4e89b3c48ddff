//! moonshell beside the floor, reedline-repl-rs and cmd2.

use std::path::Path;

use crate::contender::Contender::{self, Cmd2, Floor, Moonshell, Reedline};
use crate::contender::{FEW, MANY, history_file, piped_lines};
use crate::measure::{figure, medians, resident_megabytes, run_time};
use crate::pty::{PROMPT, Pty};

enum Target {
    AtMost(f64, Contender),
    AtLeast(f64, Contender),
}

type Figures = Vec<(Contender, f64)>;

/// cmd2 is so much slower that it is measured apart, in fewer rounds.
fn measure<T>(
    who: &[Contender],
    rounds: usize,
    prepare: impl Fn(Contender) -> T,
    sample: impl Fn(Contender, &mut T) -> f64,
) -> Figures {
    let (slow, quick): (Vec<_>, Vec<_>) = who.iter().partition(|contender| **contender == Cmd2);
    let group = |(group, rounds): (Vec<Contender>, usize)| {
        let mut subjects: Vec<_> = group.iter().map(|&contender| (contender, prepare(contender))).collect();
        group.into_iter().zip(medians(&mut subjects, rounds, |(contender, subject)| sample(*contender, subject)))
    };
    [(quick, rounds), (slow, rounds.min(7))].into_iter().flat_map(group).collect()
}

fn first_prompt(who: &[Contender], further: usize, history: Option<&Path>) -> Figures {
    measure(who, 51, |_| (), |contender, ()| Pty::start(contender.command(further, history)).first_prompt)
}

fn at_prompt(
    who: &[Contender],
    further: usize,
    history: Option<&Path>,
    sample: impl Fn(Contender, &mut Pty) -> f64,
) -> Figures {
    let start = |contender: Contender| {
        let mut pty = Pty::start(contender.command(further, history));
        pty.settle(500);
        pty
    };
    measure(who, 101, start, sample)
}

fn key(contender: Contender, pty: &mut Pty) -> f64 {
    pty.key_to_echo(contender.quiet())
}

/// Each line differs from the last, so that each is written to the history.
fn enter(contender: Contender, pty: &mut Pty) -> f64 {
    static COUNT: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
    let count = COUNT.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
    pty.send(&format!("add 769999 {}", count + 1));
    pty.settle(contender.quiet());
    pty.time("\r", &[&(770_000 + count).to_string(), PROMPT])
}

/// Each sample is a new process, since the random place of a program decides how many of its pages are mapped.
fn memory(contender: Contender) -> f64 {
    let mut pty = Pty::start(contender.command(FEW, None));
    pty.settle(500);
    for _ in 0..if contender == Cmd2 { 5 } else { 50 } {
        enter(contender, &mut pty);
    }
    resident_megabytes(pty.child.id())
}

fn piped() -> Figures {
    let prepare = |contender| {
        let lines = if matches!(contender, Moonshell | Floor) { 300_000 } else { 10_000 };
        (lines, piped_lines(lines))
    };
    measure(&Contender::ALL, 7, prepare, |contender, (lines, file)| {
        *lines as f64 * 1e3 / run_time(&mut contender.command(FEW, None), Some(file))
    })
}

fn row(work: &str, figures: &Figures, target: &Target) {
    let of = |wanted| figures.iter().find(|(contender, _)| *contender == wanted).map(|(_, value)| *value);
    let (Target::AtMost(bound, base) | Target::AtLeast(bound, base)) = *target;
    let ratio = of(Moonshell).unwrap() / of(base).unwrap();
    let (sign, met) =
        if matches!(target, Target::AtMost(..)) { ("≤", ratio <= bound) } else { ("≥", ratio >= bound) };
    let cells = Contender::ALL.map(|contender| of(contender).map(figure).unwrap_or_default()).join(" | ");
    let base = if base == Floor { "floor" } else { "reedline" };
    println!("| {work} | {cells} | {sign} {bound} × {base} | {ratio:.2}{} |", if met { "" } else { ", missed" });
}

pub fn run() {
    use Target::{AtLeast, AtMost};

    Contender::prepare();
    let (all, history) = (&Contender::ALL, history_file(100_000));
    let history = Some(history.as_path());
    println!("| Work | moonshell | Floor | reedline-repl-rs | cmd2 | Target | Ratio |\n|---|--:|--:|--:|--:|---|---|");
    row("First prompt, 20 commands (ms)", &first_prompt(all, FEW, None), &AtMost(1.0, Reedline));
    row(
        "First prompt, 10,000 commands (ms)",
        &first_prompt(&[Moonshell, Reedline, Cmd2], MANY, None),
        &AtMost(1.25, Reedline),
    );
    row(
        "First prompt, 100,000 history entries (ms)",
        &first_prompt(&[Moonshell, Reedline], FEW, history),
        &AtMost(0.3, Reedline),
    );
    row("Key to echo (ms)", &at_prompt(all, FEW, None, key), &AtMost(1.4, Floor));
    row("Key to echo, 10,000 commands (ms)", &at_prompt(all, MANY, None, key), &AtMost(1.4, Floor));
    row("Key to echo, 100,000 history entries (ms)", &at_prompt(&all[..3], FEW, history, key), &AtMost(1.4, Floor));
    row("Enter to next prompt (ms)", &at_prompt(all, FEW, None, enter), &AtMost(1.75, Floor));
    row("Resident memory (MB)", &measure(all, 15, |_| (), |contender, ()| memory(contender)), &AtMost(1.85, Floor));
    row("Piped lines a second", &piped(), &AtLeast(0.5, Floor));
}
