//! How the cost grows with ten times the job.

use crate::contender::{Contender, history_file, moonshell};
use crate::measure::{figure, medians, run_time, write};
use crate::pty::Pty;

const APP: &str = "
  command { name = 'words', params = { 'words...' }, run = function(args) return #args end }
  command { name = 'lines', params = { 'n' }, run = function(args) for i = 1, args.n do print(i) end end }
  command { name = 'rows', params = { 'n' }, run = function(args)
    local rows = {} for i = 1, args.n do rows[i] = { id = i, name = 'row ' .. i } end return rows end }";

fn row(work: &str, size: usize, time: impl Fn(usize) -> f64) {
    let times = medians(&mut [size, size * 10], 7, |size| time(*size));
    println!("| {work} | {size} | {} | {} | {:.1} × |", figure(times[0]), figure(times[1]), times[1] / times[0]);
}

fn line(line: &str) -> f64 {
    run_time(moonshell().arg(write("growth.lua", APP)), Some(&write("growth-line", line)))
}

pub fn run() {
    println!("| Work | N | N (ms) | 10 N (ms) | Growth |\n|---|--:|--:|--:|--:|");
    row("First prompt, N commands", 5000, |size| Pty::start(Contender::Moonshell.command(size, None)).first_prompt);
    row("Help, N commands", 2000, |size| run_time(Contender::Moonshell.command(size, None).arg("help"), None));
    row("Listing N history entries", 10_000, |size| {
        run_time(Contender::Moonshell.command(0, Some(&history_file(size))).arg("history"), None)
    });
    row("A line of N words", 40_000, |size| line(&format!("words {}", "w ".repeat(size))));
    row("Printing N lines", 100_000, |size| line(&format!("lines {size}")));
    row("N lines through `grep` and `count`", 100_000, |size| line(&format!("lines {size} | grep 7 | count")));
    row("A table of N records", 20_000, |size| line(&format!("rows {size}")));
}
