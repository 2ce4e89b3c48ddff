//! What the console shows, and how the shell's events change it.

use std::collections::VecDeque;

use moonshell::{Candidate, Completions, ConsoleEvent, HostConsole, QuestionKind, Text};

/// How many lines of output are kept.
const SCROLLBACK: usize = 1000;

/// A longer line of output is broken, so that one without an end cannot grow for ever.
const LONGEST_LINE: usize = 4000;

pub struct Overlay {
    pub console: HostConsole,
    pub is_open: bool,
    /// The last line is the one that output goes on with.
    pub lines: VecDeque<Text>,
    /// How many lines the view is scrolled back.
    pub scrolled: usize,
    pub draft: String,
    /// A byte offset in `draft`.
    pub cursor: usize,
    /// How many entries back in the history `draft` is from.
    pub recalled: usize,
    pub candidates: Vec<Candidate>,
    size: (u16, u16),
    question_id: Option<u64>,
}

impl Overlay {
    pub fn new(console: HostConsole) -> Self {
        Self {
            console,
            is_open: true,
            lines: [Text::default()].into(),
            scrolled: 0,
            draft: String::new(),
            cursor: 0,
            recalled: 0,
            candidates: Vec::new(),
            size: (0, 0),
            question_id: None,
        }
    }

    /// Takes the shell's events. Gives a status once the console is closed.
    pub fn update(&mut self) -> Option<i32> {
        for event in self.console.events() {
            match event {
                ConsoleEvent::Output { text, .. } => self.write(&text),
                ConsoleEvent::Completions { line, completions, .. } if line == self.draft => self.offer(completions),
                ConsoleEvent::Clear => self.lines = [Text::default()].into(),
                ConsoleEvent::Closed { status, .. } => return Some(status),
                _ => {}
            }
        }
        // Half an answer, which may be a secret, must not be left on the command line when its question goes.
        let question_id = self.console.question().map(|question| question.id);
        if std::mem::replace(&mut self.question_id, question_id) != question_id {
            self.set_draft(String::new());
        }
        None
    }

    pub fn resize(&mut self, columns: u16, rows: u16) {
        if std::mem::replace(&mut self.size, (columns, rows)) != (columns, rows) {
            self.console.resize(columns, rows);
        }
    }

    pub fn set_draft(&mut self, draft: String) {
        (self.cursor, self.draft) = (draft.len(), draft);
    }

    /// What stands before the draft: the open question or the prompt.
    pub fn lead(&self) -> Text {
        let Some(question) = self.console.question() else {
            return if self.console.is_running() { Text::default() } else { self.console.prompt() };
        };
        let note = match &question.kind {
            QuestionKind::Ask { default: Some(default), .. } => format!(" [{default}] "),
            QuestionKind::Confirm { default, .. } => {
                default.map_or(" [y/n] ", |yes| if yes { " [Y/n] " } else { " [y/N] " }).into()
            }
            _ => " ".into(),
        };
        question.text.clone() + note
    }

    pub fn shown_draft(&self) -> Text {
        match self.console.question().map(|question| &question.kind) {
            None => self.console.highlight(&self.draft),
            Some(QuestionKind::Ask { secret: true, .. }) => "*".repeat(self.draft.chars().count()).into(),
            Some(_) => self.draft.as_str().into(),
        }
    }

    /// Writes `text` on a line of its own.
    pub fn write_line(&mut self, text: Text) {
        if self.lines.back().is_some_and(|line| !line.plain().is_empty()) {
            self.lines.push_back(Text::default());
        }
        self.write(&(text + "\n"));
    }

    fn write(&mut self, text: &Text) {
        let unfinished = self.lines.pop_back().unwrap_or_default();
        self.lines.extend((unfinished + text).lines());
        if text.plain().ends_with('\n') || self.lines.back().is_none_or(|line| line.plain().len() > LONGEST_LINE) {
            self.lines.push_back(Text::default());
        }
        self.lines.drain(..self.lines.len().saturating_sub(SCROLLBACK));
    }

    /// Inserts as much as is certain, and lists the candidates if there are several.
    fn offer(&mut self, Completions { span, candidates, common, .. }: Completions) {
        let word = match &candidates[..] {
            [only] => Some(format!("{}{}", only.replacement, if only.partial { "" } else { " " })),
            _ => common,
        };
        if let Some(word) = word {
            self.cursor = span.start + word.len();
            self.draft.replace_range(span, &word);
        }
        if candidates.len() > 1 {
            self.candidates = candidates;
        }
    }
}
