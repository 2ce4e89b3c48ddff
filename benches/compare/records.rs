//! Records and filters beside nushell: CPU time and peak memory.

use std::fmt::Write;

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::contender::moonshell;
use crate::measure::{Usage, figure, median, scratch, usage, write};

const NUSHELL: &str = "nushell@0.108.0";
const RECORDS: usize = 500_000;
const ROUNDS: usize = 5;
const MOST_MEGABYTES: f64 = 20.0;

const APP: &str = "
  local function record(n) return { n = n, name = 'row ' .. n, score = n * 7919 % 1000 } end
  local function list(length) local all = {} for n = 1, length do all[n] = record(n) end return all end
  local params = { param { name = 'length', type = 'integer' } }
  command { name = 'rows', params = params, run = function(args) for n = 1, args.length do shell.emit(record(n)) end end }
  command { name = 'list', params = params, run = function(args) return list(args.length) end }
  command { name = 'hold', params = params, run = function(args) return #list(args.length) end }";

/// The same records, as a stream.
const NUSHELL_APP: &str =
    r#"def rows [length: int] { 1..$length | each {|n| {n: $n, name: $"row ($n)", score: ($n * 7919 mod 1000)} } }"#;

struct Work {
    ours: &'static str,
    theirs: &'static str,
    /// What both write, apart from layout.
    answer: &'static str,
    target: f64,
    streams: bool,
}

const WORKS: [Work; 5] = [
    Work { ours: "rows | count", theirs: "rows | length", answer: "500000", target: 0.3, streams: false },
    Work {
        ours: "rows | sort -r score | head 1",
        theirs: "rows | sort-by -r score | first 1",
        answer: "999",
        target: 0.4,
        streams: false,
    },
    Work {
        ours: "rows | where score > 499 | select n name | count",
        theirs: "rows | where score > 499 | select n name | length",
        answer: "250000",
        target: 0.5,
        streams: true,
    },
    Work {
        ours: "from json | where score > 499 | count",
        theirs: "open --raw /dev/stdin | from json --objects --strict | where score > 499 | length",
        answer: "250000",
        target: 0.6,
        streams: true,
    },
    Work {
        ours: "rows --json",
        theirs: "rows | to json --raw",
        answer: r#"{"n":500000,"name":"row 500000","score":0}]"#,
        target: 0.3,
        streams: true,
    },
];

/// Installs nushell under `target`. The package's own `nu` starts Node.js first, so this gives the binary behind it.
fn install_nushell() -> PathBuf {
    let platforms = scratch("nushell/node_modules/@nushell");
    if !platforms.exists() {
        let mut npm = Command::new("npm");
        npm.args(["install", "--silent", NUSHELL, "--prefix"]).arg(scratch("nushell"));
        assert!(npm.status().unwrap().success(), "{npm:?}");
    }
    platforms.read_dir().unwrap().next().unwrap().unwrap().path().join("bin/nu")
}

fn json_lines() -> PathBuf {
    let mut lines = String::new();
    for n in 1..=RECORDS {
        writeln!(lines, r#"{{"n":{n},"name":"row {n}","score":{}}}"#, n * 7919 % 1000).unwrap();
    }
    write("records.jsonl", &lines)
}

fn ours(line: &str) -> Command {
    let mut command = moonshell();
    command.arg(write("records.lua", APP)).args(["-c", line]);
    command
}

fn run_once(command: &Command, input: &Path, answer: &str) -> Usage {
    let output = scratch("records-output");
    let used = usage(command, input, &output);
    assert!(std::fs::read_to_string(output).unwrap().contains(answer), "{command:?} did not write {answer}");
    used
}

fn median_usage(runs: &[Usage]) -> Usage {
    let of = |part: fn(&Usage) -> f64| median(runs.iter().map(part).collect());
    Usage { milliseconds: of(|used| used.milliseconds), megabytes: of(|used| used.megabytes) }
}

fn row(work: &Work, nushell: &Path, input: &Path) {
    let sized = |line: &str| line.replacen("rows", &format!("rows {RECORDS}"), 1);
    let (mut our_runs, mut their_runs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        our_runs.push(run_once(&ours(&sized(work.ours)), input, work.answer));
        let script = format!("{NUSHELL_APP}; {}", sized(work.theirs));
        their_runs.push(run_once(Command::new(nushell).args(["--no-config-file", "-c", &script]), input, work.answer));
    }
    let (ours, theirs) = (median_usage(&our_runs), median_usage(&their_runs));
    let ratio = ours.milliseconds / theirs.milliseconds;
    let is_met = ratio <= work.target && (!work.streams || ours.megabytes < MOST_MEGABYTES);
    println!(
        "| `{}` | {} | ≤ {} ×{} | {ratio:.2}{} |",
        work.ours.replace('|', "\\|"),
        [ours.milliseconds, theirs.milliseconds, ours.megabytes, theirs.megabytes].map(figure).join(" | "),
        work.target,
        if work.streams { format!(", < {MOST_MEGABYTES} MB") } else { String::new() },
        if is_met { "" } else { ", missed" }
    );
}

fn returned_list(input: &Path) {
    let peak = |line| run_once(&ours(line), input, "1000000").megabytes;
    let held = peak("hold 1000000");
    println!("\n| A returned list of a million records | Shown (MB) | The list alone (MB) | Target | Ratio |");
    println!("|---|--:|--:|---|---|");
    for (form, line) in [("As a table", "list 1000000"), ("As JSON", "list 1000000 --json")] {
        let shown = peak(line);
        let missed = if shown <= 1.5 * held { "" } else { ", missed" };
        println!("| {form} | {} | {} | ≤ 1.5 × | {:.2}{missed} |", figure(shown), figure(held), shown / held);
    }
}

pub fn run() {
    let (nushell, input) = (install_nushell(), json_lines());
    println!("| Work | moonshell (ms) | nushell (ms) | moonshell (MB) | nushell (MB) | Target | Ratio |");
    println!("|---|--:|--:|--:|--:|---|---|");
    WORKS.iter().for_each(|work| row(work, &nushell, &input));
    returned_list(&input);
}
