//! Sharing the screen with rustyline, which draws from its own thread and cannot be called into.
//!
//! Its external printer serves to wake it. It is given only a line end, upon which the editor erases its rows and
//! asks for the prompt again; held output is written then, on the editor's thread. So nothing ever waits for the
//! printer, and no output is stranded in it when a line is accepted. An editor that can have no printer is stopped
//! instead, and starts again.

use std::sync::Weak;
use std::sync::mpsc::SyncSender;

use rustyline::ExternalPrinter;

use super::layout::{ERASE_DOWN, up_to};
use super::live::Drawn;
use super::{Geometry, Panel, Screen, ScreenUser};
use crate::os::readline::{DRAWS_WITH_CODES, ReadlineInterrupter, shows_colors};
use crate::os::signals::SignalQueue;
use crate::text::ColorDepth;

#[derive(Default)]
pub(super) struct EditorLink {
    wake_printer: Option<Box<dyn ExternalPrinter + Send>>,
    /// Without a printer the editor waits in a read, which this has another thread break off.
    unblocker: Option<SyncSender<()>>,
    /// The printer holds one message, and a second would block.
    wake_sent: bool,
    /// Present from the first paint until the editor is about to return.
    interrupter: Option<ReadlineInterrupter>,
    /// Takes the interrupter's place once it has been used.
    stopping: Option<ReadlineInterrupter>,
    queue: Weak<SignalQueue>,
}

impl Screen {
    pub fn set_wake_printer(&mut self, wake_printer: impl ExternalPrinter + Send + 'static) {
        self.editor.wake_printer = Some(Box::new(wake_printer));
        (self.editor.unblocker, self.editor.wake_sent) = (None, false);
    }

    /// Takes the printer's place.
    pub fn set_unblocker(&mut self, unblocker: SyncSender<()>) {
        (self.editor.wake_printer, self.editor.unblocker) = (None, Some(unblocker));
    }

    pub fn set_signal_queue(&mut self, queue: Weak<SignalQueue>) {
        self.editor.queue = queue;
    }

    /// The editor restores the handlers that it found when it returns, which would drop any that is newer.
    pub fn reclaim_signals(&self) {
        self.editor.queue.upgrade().inspect(|queue| queue.reinstall());
    }

    /// The colours of what the editor writes.
    pub fn editor_depth(&self) -> ColorDepth {
        if shows_colors() { self.depth } else { ColorDepth::None }
    }

    pub fn has_editor(&self) -> bool {
        self.user == ScreenUser::Editor
    }

    pub fn is_closed(&self) -> bool {
        self.user == ScreenUser::Gone
    }

    pub fn editor_is_stopping(&self) -> bool {
        self.editor.stopping.is_some()
    }

    pub fn editor_must_return(&self) -> bool {
        self.editor_is_stopping() && !self.is_closed()
    }

    /// Makes the editor paint again.
    pub fn wake_editor(&mut self) {
        if self.editor.unblocker.is_some() {
            return self.stop_editor();
        }
        let editor = &mut self.editor;
        if let (Some(wake_printer), Some(_), false) = (&mut editor.wake_printer, editor.interrupter, editor.wake_sent) {
            editor.wake_sent = wake_printer.print("\n".to_owned()).is_ok();
        }
    }

    /// Makes the editor return `Interrupted`.
    pub fn stop_editor(&mut self) {
        if let Some(interrupter) = self.editor.interrupter.take() {
            self.reclaim_signals();
            self.editor.stopping = Some(interrupter);
            interrupter.interrupt();
            self.editor.unblocker.iter().for_each(|unblocker| _ = unblocker.try_send(()));
        }
    }

    /// For an editor that has stayed although it was told to stop.
    pub fn stop_editor_again(&self) {
        self.editor.stopping.inspect(|interrupter| interrupter.interrupt());
    }

    /// The editor waits for keys, or with `None` is about to return. Out of raw mode the printer would print.
    pub fn set_editor_waiting(&mut self, interrupter: Option<ReadlineInterrupter>) {
        self.editor.interrupter = interrupter.filter(|_| self.editor.stopping.is_none());
        if interrupter.is_none() {
            self.reclaim_signals();
        } else if !self.held.is_empty() {
            self.wake_editor();
        }
    }

    /// Writes held output where the editor's rows were.
    pub fn acknowledge_wake(&mut self) {
        self.editor.wake_sent = false;
        self.live.drawn = None;
        self.queue(&(up_to(1, 0) + ERASE_DOWN));
        if !self.held.is_empty() {
            self.step_back();
            self.release_held();
            self.step_off();
        }
        self.flush();
    }

    /// Notes what the editor is about to draw, and draws the footer ahead of it or returns the codes for that.
    pub fn paint_for_editor(&mut self, panel: Panel, geometry: Geometry, with_footer: bool) -> String {
        let (cursor, end) = panel.positions(&geometry);
        self.live.panel = Some(panel);
        let footer = if with_footer { self.footer(&geometry, end.row + 1) } else { Vec::new() };
        let has_footer = !footer.is_empty();
        let drawn = Drawn { cursor_row: cursor.row, rows_after: end.row - cursor.row, has_footer, hides_cursor: false };
        let mut codes = String::new();
        let before = self.live.drawn.replace(drawn);
        if before.is_some_and(|before| before.has_footer) {
            codes += ERASE_DOWN;
        }
        if has_footer {
            codes += &("\n".repeat(end.row + 1) + &footer.join("\n") + &up_to(end.row + footer.len(), 0));
        }
        if DRAWS_WITH_CODES || codes.is_empty() {
            return codes;
        }
        // The editor has yet to erase its old rows, and expects the cursor where it left it.
        let (old_cursor, old_end) = before.map_or((0, 0), |old| (old.cursor_row, old.cursor_row + old.rows_after));
        self.send(&(up_to(old_cursor, 0) + &codes + &"\n".repeat(old_cursor)));
        if has_footer && old_end > end.row {
            self.wake_editor();
        }
        String::new()
    }

    /// While the editor waits for the engine instead of keys, the screen draws its rows for it.
    pub fn stand_in_for_editor(&mut self, standing_in: bool) {
        self.user = if standing_in { ScreenUser::Nobody } else { ScreenUser::Editor };
        if standing_in {
            self.editor.interrupter = None;
            if !self.held.is_empty() {
                self.change(|_| {});
            }
        }
    }

    /// The editor has returned, after a line end. Its rows stay as output, or else remain the panel.
    pub fn editor_returned(&mut self, moved_to_end: bool, keep_rows: bool) {
        self.editor.interrupter = None;
        self.editor.stopping.take().into_iter().for_each(ReadlineInterrupter::withdraw);
        self.user = ScreenUser::Nobody;
        match &mut self.live.drawn {
            Some(drawn) if !keep_rows => drawn.cursor_row += 1 + if moved_to_end { drawn.rows_after } else { 0 },
            _ => {
                (self.live.panel, self.live.drawn) = (None, None);
                self.tail.forget();
            }
        }
        self.change(|_| {});
    }
}
