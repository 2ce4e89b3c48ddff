//! The live area: erased before output is written, and drawn again below it.

use super::layout::{ERASE_DOWN, Position, rewraps, up_to};
use super::{Geometry, Screen, ScreenUser};
use crate::text::{Text, width};

pub(super) const HIDE_CURSOR: &str = "\x1b[?25l";
pub(super) const SHOW_CURSOR: &str = "\x1b[?25h";

/// A prompt or a question.
#[derive(Clone, Debug, Default)]
pub(in crate::front::terminal) struct Panel {
    /// It may wrap, and holds no control character but line ends and tabs.
    pub text: Text,
    /// A byte offset in `text`.
    pub cursor: usize,
    /// Rows under the text, which are cut to fit.
    pub below: Vec<Text>,
    pub with_status: bool,
}

#[derive(Default)]
pub(super) struct Live {
    pub panel: Option<Panel>,
    bars: Vec<Text>,
    status: Text,
    pub drawn: Option<Drawn>,
}

#[derive(Clone, Copy)]
pub(super) struct Drawn {
    /// The cursor's row, counted from the top of the live area.
    pub cursor_row: usize,
    /// How many more rows the panel's text has.
    pub rows_after: usize,
    pub has_footer: bool,
    pub hides_cursor: bool,
}

impl Panel {
    /// Where the cursor is, and where the text ends.
    pub(super) fn positions(&self, geometry: &Geometry) -> (Position, Position) {
        let (before, after) = self.text.plain().split_at(self.cursor);
        let cursor = geometry.end_of(before);
        (cursor, geometry.advance(cursor, after))
    }
}

impl Live {
    pub fn empty(&mut self) {
        *self = Self { drawn: self.drawn, ..Self::default() };
    }
}

impl Screen {
    pub fn show(&mut self, panel: Panel) {
        let shown = self.live.panel.as_ref().filter(|_| self.dumb && self.live.drawn.is_some());
        match shown.and_then(|shown| retype(shown.text.plain(), panel.text.plain())) {
            Some(keys) => {
                self.live.panel = Some(panel);
                self.send(&keys);
            }
            None => self.change(|screen| screen.live.panel = Some(panel)),
        }
    }

    /// Leaves the panel's text where it is, as part of the output.
    pub fn keep_panel(&mut self) {
        if self.dumb {
            self.dismiss();
        } else if let Some(panel) = self.live.panel.take() {
            self.settle(&panel.text);
        }
    }

    pub fn dismiss(&mut self) {
        if self.live.panel.is_some() {
            self.change(|screen| screen.live.panel = None);
        }
    }

    pub fn set_bars(&mut self, bars: Vec<Text>) {
        let bars = if self.device.is_in_background() { Vec::new() } else { bars };
        if self.live.bars != bars {
            self.live.bars = bars;
            self.redraw();
        }
    }

    pub fn set_status(&mut self, status: Text) {
        if !self.dumb && self.live.status != status {
            self.live.status = status;
            self.redraw();
        }
    }

    pub fn resized(&mut self) {
        let geometry = self.geometry();
        if let (Some(drawn), Some(panel), true) = (&mut self.live.drawn, &self.live.panel, rewraps()) {
            drawn.cursor_row = panel.positions(&geometry).0.row;
        }
        self.stop_editor();
        if !self.dumb {
            self.redraw();
        }
    }

    fn redraw(&mut self) {
        match self.user {
            ScreenUser::Nobody => self.change(|_| {}),
            _ => self.wake_editor(),
        }
    }

    /// Erases the live area, writes held output, applies a change and draws again, all in one write.
    pub(super) fn change(&mut self, apply: impl FnOnce(&mut Self)) {
        self.erase();
        self.release_held();
        apply(self);
        self.draw();
        self.flush();
    }

    pub(super) fn erase(&mut self) {
        match self.live.drawn.take() {
            None => {}
            Some(_) if self.dumb => self.queue("\n"),
            Some(drawn) => {
                self.queue(&(up_to(drawn.cursor_row, 0) + ERASE_DOWN));
                self.queue(if drawn.hides_cursor { SHOW_CURSOR } else { "" });
            }
        }
        self.step_back();
    }

    pub(super) fn draw(&mut self) {
        if self.live.panel.is_none() && self.live.bars.is_empty() {
            return;
        }
        self.step_off();
        let geometry = self.geometry();
        let mut drawn = Drawn { cursor_row: 0, rows_after: 0, has_footer: true, hides_cursor: false };
        let codes = match &self.live.panel {
            Some(panel) if self.dumb => panel.text.ansi(self.depth),
            Some(panel) => {
                let (cursor, end) = panel.positions(&geometry);
                (drawn.cursor_row, drawn.rows_after) = (cursor.row, end.row - cursor.row);
                let footer = self.footer(&geometry, end.row + 1);
                // A terminal does not wrap after a full row until more is written.
                let wrap =
                    if end.row > 0 && end.column == 0 && !panel.text.plain().ends_with('\n') { "\n" } else { "" };
                let rows: String = footer.iter().flat_map(|row| ["\n", row]).collect();
                let text = match end.row < geometry.rows {
                    true => panel.text.ansi(self.depth),
                    false => self.rows_in_sight(&panel.text, panel.cursor),
                };
                text + wrap + &rows + &up_to(drawn.rows_after + footer.len(), cursor.column)
            }
            None => {
                let rows = self.footer(&geometry, 0);
                drawn.hides_cursor = true;
                // At the top the cursor keeps its place however the terminal rewraps the rows.
                HIDE_CURSOR.to_owned() + &rows.join("\n") + &up_to(rows.len().saturating_sub(1), 0)
            }
        };
        self.queue(&codes);
        self.live.drawn = Some(drawn);
    }

    /// The rows under the panel's text, as many as fit.
    pub(super) fn footer(&self, geometry: &Geometry, rows_taken: usize) -> Vec<String> {
        let Live { panel, bars, status, .. } = &self.live;
        let status = if panel.as_ref().is_some_and(|panel| panel.with_status) { status.lines() } else { Vec::new() };
        let rows = panel.iter().flat_map(|panel| &panel.below).chain(bars).chain(&status);
        let fitted = |row: &Text| row.visible().truncate(geometry.width()).ansi(self.depth);
        rows.take(geometry.rows.saturating_sub(rows_taken)).map(fitted).collect()
    }
}

/// What turns one text into another on a terminal that can only add and rub out.
fn retype(old: &str, new: &str) -> Option<String> {
    let rubbed_out = || old.strip_prefix(new).filter(|gone| !gone.contains(['\n', '\t']));
    new.strip_prefix(old).map(str::to_owned).or_else(|| rubbed_out().map(|gone| "\x08 \x08".repeat(width(gone))))
}
