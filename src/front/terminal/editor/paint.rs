//! Draws the prompt, the highlighted line, its hint, and the rows under it.

use std::mem;
use std::sync::Arc;
use std::time::Instant;

use rustyline::highlight::CmdKind;

use super::State;
use crate::command::MAX_STYLED;
use crate::front::terminal::screen::{Panel, Screen};
use crate::text::{ColorDepth, SyntaxCache, Text, Theme, visible};

#[derive(Default)]
pub(super) struct Paint {
    /// rustyline announces every paint but the one that follows a wake-up.
    announced: bool,
    /// The paint that stays on the screen when the line is accepted.
    is_last: bool,
    /// Moving the cursor hides the hint, though rustyline still holds it.
    pub shows_hint: bool,
    /// Where rustyline will put the cursor.
    cursor: usize,
    /// The height of the line, and of the tallest so far.
    pub rows: usize,
    pub most_rows: usize,
    /// What rustyline asks for next.
    pub line: String,
    syntaxes: SyntaxCache,
}

pub(super) struct Hint {
    shown: String,
    /// What Right inserts.
    rest: Option<String>,
}

impl rustyline::hint::Hint for Hint {
    fn display(&self) -> &str {
        &self.shown
    }

    fn completion(&self) -> Option<&str> {
        self.rest.as_deref()
    }
}

impl State {
    pub fn hint(&self, line: &str, cursor: usize) -> Option<Hint> {
        let prompt = self.prompt.as_ref().filter(|prompt| prompt.editor.hints && self.is_command())?;
        let screen = self.shared.screen();
        // With no style a hint would pass for typed text.
        let wanted = screen.editor_depth() != ColorDepth::None && self.search.is_none() && self.offer.is_none();
        if !wanted || line.is_empty() || cursor < line.len() || line.len() > MAX_STYLED {
            return None;
        }
        drop(screen);
        let geometry = self.geometry;
        let rest = self.history.hint(line).filter(|rest| rest.len() <= MAX_STYLED && !rest.contains(char::is_control));
        let text = rest.clone().or_else(|| prompt.vocabulary.parameter_hint(line))?;
        // It stays on the cursor's row, so the line's height does not depend on it.
        let end = geometry.advance(geometry.end_of(self.lead.plain()), line);
        let shown = Text::from(&*visible(&text)).truncate(geometry.width().saturating_sub(end.column));
        Some(Hint { shown: shown.plain().to_owned(), rest }).filter(|_| end.column > 0)
    }

    pub fn paint_hint(&self, hint: &str) -> String {
        let screen = self.shared.screen();
        let hint = if self.paint.shows_hint { hint } else { "" };
        Text::styled(hint, screen.theme.style("HINT")).ansi(screen.editor_depth())
    }

    pub fn announce_paint(&mut self, line: &str, cursor: usize, kind: CmdKind) {
        line.clone_into(&mut self.line);
        (self.paint.announced, self.paint.cursor) = (true, cursor);
        self.paint.is_last = kind == CmdKind::ForcedRefresh;
        self.paint.shows_hint = kind == CmdKind::Other;
        // On its way out rustyline moves to the end, but a key's handler wants the cursor as it was.
        if !self.paint.is_last {
            self.cursor = cursor;
        }
    }

    /// Returns what rustyline writes as the prompt. It has a `stand_in` of its own while a repeat count is typed.
    pub fn paint(&mut self, stand_in: Option<&str>) -> String {
        if let Some(call) = self.call.take() {
            self.interrupter = call.take_over();
        }
        let shared = self.shared.clone();
        let mut screen = shared.screen();
        if !mem::take(&mut self.paint.announced) {
            screen.acknowledge_wake();
        }
        screen.set_editor_waiting(self.interrupter.filter(|_| !self.paint.is_last));
        let collecting = self.captured.is_some() || self.paste.is_some() || self.is_too_long();
        if !self.follow_prompt(&screen) || collecting || shared.inbox().must_yield() {
            screen.stop_editor();
        }
        if screen.editor_is_stopping()
            && let Some(interrupter) = self.interrupter.take()
        {
            interrupter.interrupt_repeatedly();
        }
        let lead = stand_in.map_or_else(|| self.lead.clone(), Text::from);
        let line = self.styled_line(&screen.theme);
        self.paint.line = line.ansi(screen.editor_depth());
        let mut drawn_lead = lead.ansi(screen.editor_depth());
        let [cursor, next_cursor] = [self.cursor, self.paint.cursor]
            .map(|at| lead.plain().len() + self.line[..at].chars().filter(is_drawn).map(char::len_utf8).sum::<usize>());
        let (text, geometry) = (lead + line, screen.geometry());
        self.paint.rows = geometry.end_of(text.plain()).row + 1;
        self.paint.most_rows = self.paint.most_rows.max(self.paint.rows);
        let stays_whole = self.paint.is_last && self.paint.cursor == self.line.len();
        if self.paint.rows > geometry.rows && !stays_whole {
            (drawn_lead, self.paint.line) = (String::new(), screen.rows_in_sight(&text, next_cursor));
        }
        let panel = Panel { text, cursor, below: self.rows_below(&screen), with_status: self.is_command() };
        let codes =
            screen.paint_for_editor(panel, geometry, !self.paint.is_last && self.captured.is_none()) + &drawn_lead;
        self.painted_at = Instant::now();
        codes
    }

    /// Takes up a changed prompt. Returns `false` if rustyline has to start again for it.
    fn follow_prompt(&mut self, screen: &Screen) -> bool {
        let latest = self.shared.inbox().prompt.clone();
        let Some(latest) = latest.filter(|new| self.prompt.as_ref().is_none_or(|old| !Arc::ptr_eq(old, new))) else {
            return true;
        };
        let (lead, geometry) = (self.purpose.lead(&self.shared), screen.geometry());
        let same_size = geometry.end_of(lead.plain()) == geometry.end_of(self.lead.plain());
        let fits = same_size && latest.editor.vi == self.settings().vi;
        if fits {
            (self.prompt, self.lead) = (Some(latest), lead);
        }
        fits
    }

    fn rows_below(&self, screen: &Screen) -> Vec<Text> {
        match (&self.search, &self.offer) {
            (Some(search), _) => vec![search.row(&screen.theme)],
            (_, Some(offer)) => offer.rows(&screen.theme, self.room_below(screen)),
            _ => Vec::new(),
        }
    }

    /// The columns and rows that are free under the line.
    pub fn room_below(&self, screen: &Screen) -> (usize, usize) {
        let geometry = screen.geometry();
        let end = geometry.advance(geometry.end_of(self.lead.plain()), &self.line);
        (geometry.width(), geometry.rows.saturating_sub(end.row + 1))
    }

    /// The lead and the line, as they stay on the screen.
    pub fn final_text(&self) -> Text {
        self.lead.clone() + self.styled_line(&self.shared.screen().theme)
    }

    fn styled_line(&self, theme: &Arc<Theme>) -> Text {
        let line = &self.line;
        let prompt = self.prompt.as_ref().filter(|prompt| prompt.editor.highlight && self.is_command());
        let styled = match (&self.search, prompt) {
            (Some(search), _) => {
                Text::from(line.as_str()).restyle(search.match_in(line, self.cursor).as_slice(), theme.style("MATCH"))
            }
            (_, Some(prompt)) => prompt.vocabulary.highlight(line, theme, &self.paint.syntaxes),
            _ => line.as_str().into(),
        };
        Text::from_runs(styled.runs().map(|(run, style)| (run.replace(|c| !is_drawn(&c), ""), style)))
    }
}

/// A pasted control character has no width for rustyline, so it is left out.
fn is_drawn(character: &char) -> bool {
    !character.is_control() || matches!(character, '\n' | '\t')
}
