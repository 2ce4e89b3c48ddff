//! What follows the label in a row of progress: a bar or a spinner, and its figures.

use std::time::{Duration, Instant};

use crate::link::Bar;

const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];
/// A narrower bar has only its percentage.
const WIDTH_FOR_COUNTS: usize = 40;
/// In the estimate of speed, work that is this many seconds old counts half.
const HALF_LIFE: f64 = 5.0;

pub(super) struct Gauge {
    began: Instant,
    frames: usize,
    speed: Speed,
}

impl Gauge {
    pub fn new(now: Instant) -> Self {
        Self { began: now, frames: 0, speed: Speed::starting_at(0, now) }
    }

    pub fn age(&self, now: Instant) -> Duration {
        now - self.began
    }

    /// The picture and the figures. A bar's fill `width` columns, with a space between them.
    pub fn next_frame(&mut self, bar: &Bar, width: usize, now: Instant) -> (String, String) {
        self.frames += 1;
        self.speed.record(bar.position, now);
        match bar.total {
            Some(total) => self.bar(bar.position, total, width),
            None => self.spinner(bar.position, now),
        }
    }

    fn bar(&self, position: u64, total: u64, width: usize) -> (String, String) {
        let done = if position >= total { 1.0 } else { position as f64 / total as f64 };
        let mut figures = format!("{:>3.0}%", done * 100.0);
        if width >= WIDTH_FOR_COUNTS {
            let left = rough_time(self.speed.seconds_for(total.saturating_sub(position)));
            figures += &format!(" {position}/{total} {left:>3}");
        }
        let cells = width.saturating_sub(figures.len() + 1);
        let filled = (done * cells as f64) as usize;
        ("█".repeat(filled) + &"░".repeat(cells - filled), figures)
    }

    fn spinner(&self, position: u64, now: Instant) -> (String, String) {
        let elapsed = rough_time(self.age(now).as_secs_f64());
        let figures = if position > 0 { format!("{position} {elapsed}") } else { elapsed };
        (SPINNER[self.frames % SPINNER.len()].to_string(), figures)
    }
}

/// The steps taken and the time that they took, both fading with age.
struct Speed {
    steps: f64,
    seconds: f64,
    position: u64,
    recorded: Instant,
}

impl Speed {
    fn starting_at(position: u64, now: Instant) -> Self {
        Self { steps: 0.0, seconds: 0.0, position, recorded: now }
    }

    fn record(&mut self, position: u64, now: Instant) {
        if position < self.position {
            *self = Self::starting_at(position, now);
        } else if position > self.position {
            let seconds = (now - self.recorded).as_secs_f64();
            let kept = 0.5_f64.powf(seconds / HALF_LIFE);
            self.steps = self.steps * kept + (position - self.position) as f64;
            self.seconds = self.seconds * kept + seconds;
            (self.position, self.recorded) = (position, now);
        }
    }

    /// Zero until a step has been taken.
    fn seconds_for(&self, steps: u64) -> f64 {
        if self.steps > 0.0 { steps as f64 * self.seconds / self.steps } else { 0.0 }
    }
}

/// A whole number of one unit. The next unit takes over at one and a half of it: `89s`, then `2m`.
fn rough_time(seconds: f64) -> String {
    const UNITS: [(char, f64); 6] =
        [('s', 1.0), ('m', 60.0), ('h', 3600.0), ('d', 86_400.0), ('w', 604_800.0), ('y', 31_536_000.0)];
    let (mut name, mut length) = UNITS[0];
    let mut count = seconds.round();
    for (next_name, next_length) in &UNITS[1..] {
        if count * length < 1.5 * next_length {
            break;
        }
        (name, length) = (*next_name, *next_length);
        count = (seconds / length).round().max(2.0);
    }
    format!("{count}{name}")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The last row, after the given positions a second apart.
    fn row(positions: &[u64], total: Option<u64>, width: usize) -> String {
        let mut now = Instant::now();
        let (mut gauge, mut row) = (Gauge::new(now), String::new());
        for &position in positions {
            now += Duration::from_secs(1);
            let (picture, figures) = gauge.next_frame(&Bar { id: 0, label: "".into(), position, total }, width, now);
            row = format!("{picture} {figures}");
        }
        row
    }

    #[test]
    fn a_bar_fills_its_width() {
        assert_eq!(row(&[1, 2], Some(8), 41), "███████░░░░░░░░░░░░░░░░░░░░░  25% 2/8  6s");
        assert_eq!(row(&[1], Some(2), 9), "██░░  50%");
        assert_eq!(row(&[0], Some(0), 9), "████ 100%");
        assert_eq!(row(&[u64::MAX], Some(2), 1), " 100%");
    }

    #[test]
    fn the_estimate_starts_anew_after_a_step_back() {
        assert!(row(&[50, 0, 1], Some(61), 40).ends_with(" 1/61 60s"));
    }

    #[test]
    fn a_spinner_turns_and_counts() {
        assert_eq!(row(&[0], None, 40), "⠙ 1s");
        assert_eq!(row(&[0, 7], None, 40), "⠹ 7 2s");
    }

    #[test]
    fn times_are_rounded_to_one_unit() {
        let times = [0.4, 89.4, 89.5, 5340.0, 5400.0, 259_200.0].map(rough_time);
        assert_eq!(times, ["0s", "89s", "2m", "89m", "2h", "3d"]);
    }
}
