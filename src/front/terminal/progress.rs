//! Progress bars and spinners. indicatif lays each one out, and the screen draws the rows with the rest of its live area.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};
use parking_lot::Mutex;

use super::Shared;
use crate::link::Bar;
use crate::text::Text;

/// Work that ends sooner is never shown.
const DELAY: Duration = Duration::from_millis(100);
const FRAME: Duration = Duration::from_millis(60);
const MAX_ROWS: usize = 8;
const MAX_GAUGE: usize = 60;

pub(super) struct Progress(Arc<Mutex<Bars>>);

struct Bars {
    shared: Arc<Shared>,
    open: BTreeMap<u64, Entry>,
    /// The thread that draws lives only while there are bars.
    ticking: bool,
}

struct Entry {
    bar: Bar,
    began: Instant,
    /// Made when the bar is first shown.
    gauge: Option<(ProgressBar, Canvas)>,
}

impl Progress {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self(Arc::new(Mutex::new(Bars { shared, open: BTreeMap::new(), ticking: false })))
    }

    pub fn update(&self, bar: Bar) {
        let mut bars = self.0.lock();
        match bars.open.get_mut(&bar.id) {
            Some(entry) => entry.bar = bar,
            None => drop(bars.open.insert(bar.id, Entry { bar, began: Instant::now(), gauge: None })),
        }
        if !bars.ticking {
            let weak = Arc::downgrade(&self.0);
            bars.ticking = thread::Builder::new().name("moonshell-progress".into()).spawn(move || tick(&weak)).is_ok();
        }
    }

    pub fn end(&self, id: u64) {
        let mut bars = self.0.lock();
        if bars.open.remove(&id).is_some_and(|entry| entry.gauge.is_some()) {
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
        let mut due: Vec<_> = self.open.values_mut().filter(|entry| entry.began.elapsed() >= DELAY).collect();
        let hidden = due.len().saturating_sub(MAX_ROWS);
        due.truncate(MAX_ROWS);
        let labels: Vec<_> = due.iter().map(|entry| entry.bar.label.visible().truncate(width / 2)).collect();
        let label_width = labels.iter().map(Text::width).max().unwrap_or(0);
        let mut rows = Vec::new();
        for (entry, label) in due.into_iter().zip(labels) {
            let padding = " ".repeat(label_width - label.width() + 1);
            let mut row = label + padding;
            let gauge = entry.render(width.saturating_sub(label_width + 1).clamp(1, MAX_GAUGE));
            let (picture, figures) = gauge.split_at(gauge.find(' ').unwrap_or(gauge.len()));
            row.push(picture, theme.style("PROGRESS"));
            rows.push(row + figures.trim_end());
        }
        if hidden > 0 {
            rows.push(Text::styled(format!("and {hidden} more"), theme.style("HINT")));
        }
        screen.set_bars(rows);
    }
}

impl Entry {
    fn render(&mut self, width: usize) -> String {
        let (gauge, canvas) = self.gauge.get_or_insert_with(|| {
            let canvas = Canvas::default();
            (ProgressBar::with_draw_target(None, ProgressDrawTarget::term_like(Box::new(canvas.clone()))), canvas)
        });
        let Bar { position, total, .. } = self.bar;
        let template = match total {
            Some(_) if width >= 40 => "{wide_bar} {percent:>3}% {pos}/{len} {eta:>3}",
            Some(_) => "{wide_bar} {percent:>3}%",
            None if position > 0 => "{spinner} {pos} {elapsed}",
            None => "{spinner} {elapsed}",
        };
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        gauge.set_style(style.tick_chars("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏ "));
        *canvas.0.lock() = (width as u16, String::new());
        gauge.update(|state| {
            state.set_pos(position);
            total.inspect(|total| state.set_len(*total));
        });
        crate::text::strip_ansi(&mem::take(&mut canvas.0.lock().1))
    }
}

/// A terminal of one row, for indicatif to draw on: its width and its text.
#[derive(Clone, Debug, Default)]
struct Canvas(Arc<Mutex<(u16, String)>>);

impl TermLike for Canvas {
    fn width(&self) -> u16 {
        self.0.lock().0
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.0.lock().1.push_str(text);
        Ok(())
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.write_str(text)
    }

    fn clear_line(&self) -> io::Result<()> {
        self.0.lock().1.clear();
        Ok(())
    }

    fn move_cursor_up(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_down(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_right(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_left(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn flush(&self) -> io::Result<()> {
        Ok(())
    }
}
