//! Progress bars and spinners. The screen draws their rows with the rest of its live area.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::TerminalState;
use super::gauge::Gauge;
use crate::link::Bar;
use crate::text::Text;

/// Work that ends sooner is never shown.
const DELAY: Duration = Duration::from_millis(100);
const FRAME: Duration = Duration::from_millis(60);
const MAX_ROWS: usize = 8;
const MAX_GAUGE: usize = 60;

pub(super) struct Progress(Arc<Mutex<Bars>>);

struct Bars {
    shared: Arc<TerminalState>,
    open: BTreeMap<u64, Entry>,
    /// The thread that draws lives only while there are bars.
    ticking: bool,
}

struct Entry {
    bar: Bar,
    gauge: Gauge,
    is_shown: bool,
}

impl Progress {
    pub fn new(shared: Arc<TerminalState>) -> Self {
        Self(Arc::new(Mutex::new(Bars { shared, open: BTreeMap::new(), ticking: false })))
    }

    pub fn update(&self, bar: Bar) {
        let mut bars = self.0.lock();
        match bars.open.get_mut(&bar.id) {
            Some(entry) => entry.bar = bar,
            None => drop(bars.open.insert(bar.id, Entry { bar, gauge: Gauge::new(Instant::now()), is_shown: false })),
        }
        if !bars.ticking {
            let weak = Arc::downgrade(&self.0);
            bars.ticking = thread::Builder::new().name("moonshell-progress".into()).spawn(move || tick(&weak)).is_ok();
        }
    }

    pub fn end(&self, id: u64) {
        let mut bars = self.0.lock();
        if bars.open.remove(&id).is_some_and(|entry| entry.is_shown) {
            bars.draw();
        }
    }
}

fn tick(bars: &Weak<Mutex<Bars>>) {
    loop {
        thread::sleep(FRAME);
        let Some(bars) = bars.upgrade() else { return };
        let mut bars = bars.lock();
        bars.draw();
        bars.ticking = !bars.open.is_empty();
        if !bars.ticking {
            return;
        }
    }
}

impl Bars {
    fn draw(&mut self) {
        let mut screen = self.shared.screen();
        let (width, theme) = (screen.geometry().width(), &screen.theme);
        let now = Instant::now();
        let mut due: Vec<_> = self.open.values_mut().filter(|entry| entry.gauge.age(now) >= DELAY).collect();
        let hidden = due.len().saturating_sub(MAX_ROWS);
        due.truncate(MAX_ROWS);
        let labels: Vec<_> = due.iter().map(|entry| entry.bar.label.visible().truncate(width / 2)).collect();
        let label_width = labels.iter().map(Text::width).max().unwrap_or(0);
        let mut rows = Vec::new();
        for (entry, label) in due.into_iter().zip(labels) {
            let padding = " ".repeat(label_width - label.width() + 1);
            let mut row = label + padding;
            let room = width.saturating_sub(label_width + 1).clamp(1, MAX_GAUGE);
            let (picture, figures) = entry.gauge.next_frame(&entry.bar, room, now);
            entry.is_shown = true;
            row.push(&picture, theme.style("PROGRESS"));
            rows.push(row + " " + figures);
        }
        if hidden > 0 {
            rows.push(Text::styled(format!("and {hidden} more"), theme.style("HINT")));
        }
        screen.set_bars(rows);
    }
}
