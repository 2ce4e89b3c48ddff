//! Timing, medians and memory.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A file in the benchmark's own folder under `target`.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
    std::fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

pub fn write(name: &str, content: &str) -> PathBuf {
    let path = scratch(name);
    std::fs::write(&path, content).unwrap();
    path
}

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64() * 1e3
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The median for each subject. They take turns, so that a slow moment of the machine falls on all alike.
pub fn medians<T>(subjects: &mut [T], rounds: usize, mut sample: impl FnMut(&mut T) -> f64) -> Vec<f64> {
    let mut samples = vec![Vec::new(); subjects.len()];
    for _ in 0..rounds {
        subjects.iter_mut().zip(&mut samples).for_each(|(subject, samples)| samples.push(sample(subject)));
    }
    samples.into_iter().map(median).collect()
}

/// How long a program takes with `input` as its standard input, and its output read through a pipe.
pub fn run_time(command: &mut Command, input: Option<&Path>) -> f64 {
    command.stdin(input.map_or(Stdio::null(), |input| File::open(input).unwrap().into()));
    milliseconds(|| {
        let output = command.output().unwrap();
        assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    })
}

pub struct Usage {
    /// CPU time, user and system, of all threads.
    pub milliseconds: f64,
    /// The most that was resident.
    pub megabytes: f64,
}

/// What a program uses, by GNU time. A child of this process would inherit its peak of memory.
pub fn usage(command: &Command, input: &Path, output: &Path) -> Usage {
    let (mut timed, report) = (Command::new("time"), scratch("usage"));
    timed.args(["--format=%U %S %M", "--output"]).arg(&report).arg(command.get_program()).args(command.get_args());
    timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    timed.stdin(File::open(input).unwrap()).stdout(File::create(output).unwrap());
    assert!(timed.status().unwrap().success(), "{command:?}");
    let report = std::fs::read_to_string(report).unwrap();
    let figures: Vec<f64> = report.split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    Usage { milliseconds: (figures[0] + figures[1]) * 1e3, megabytes: figures[2] * 1024.0 / 1e6 }
}

pub fn resident_megabytes(process: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB"));
    kibibytes.unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

/// Three significant digits, or all of a whole part that is longer.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize)
}
