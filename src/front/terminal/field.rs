//! A small line editor for where rustyline does not serve: secrets, filters, dumb terminals and typed-ahead keys.

use unicode_segmentation::UnicodeSegmentation;

use super::keyboard::{CTRL_C, CTRL_D, ENTER, Input, typed};
use super::screen::Panel;
use crate::command::Vocabulary;
use crate::link::{Draft, Key, KeyCode};
use crate::text::{Text, visible_lines};

/// How the reading of a line ends.
#[derive(Debug, PartialEq)]
pub(super) enum ReadOutcome {
    /// Enter: the draft is the line.
    Accepted,
    /// Ctrl-D on an empty line.
    End,
    /// Ctrl-C.
    Cancelled,
    /// The keys of a script's binding.
    Bound(String),
    /// Something else needs the terminal. The draft is kept.
    Yielded,
}

/// Applies one input. A `command` comes with what it is read against, and Enter continues one that is unfinished.
pub(super) fn apply(draft: &mut Draft, input: &Input, command: Option<&Vocabulary>) -> Option<ReadOutcome> {
    match input {
        Input::Key(ENTER) if command.is_some_and(|vocabulary| vocabulary.is_unfinished(&draft.text)) => {
            insert(draft, "\n")
        }
        Input::Key(ENTER) => return Some(ReadOutcome::Accepted),
        Input::Key(CTRL_C) => return Some(ReadOutcome::Cancelled),
        Input::Key(CTRL_D) if draft.text.is_empty() => return Some(ReadOutcome::End),
        Input::Key(key) => edit(draft, *key),
        Input::Paste(text) if command.is_some() => insert(draft, text),
        Input::Paste(text) => insert(draft, text.trim_end_matches('\n')),
        _ => {}
    }
    None
}

fn insert(draft: &mut Draft, text: &str) {
    draft.text.insert_str(draft.cursor, text);
    draft.cursor += text.len();
}

fn edit(draft: &mut Draft, key: Key) {
    use KeyCode::{Backspace, Char, Delete, Down, End, Home, Left, Right, Tab, Up};
    if let Some(character) = typed(key) {
        return insert(draft, character.encode_utf8(&mut [0; 4]));
    }
    let (cursor, end) = (draft.cursor, draft.text.len());
    let (before, after) = draft.text.split_at(cursor);
    let previous = cursor - before.graphemes(true).next_back().map_or(0, str::len);
    let next = cursor + after.graphemes(true).next().map_or(0, str::len);
    let word = || before.trim_end().trim_end_matches(|character: char| !character.is_whitespace()).len();
    let row_above = || before.rfind('\n').map_or(cursor, |end| before[..end].rfind('\n').map_or(0, |at| at + 1));
    let row_below = || after.find('\n').map_or(cursor, |at| cursor + at + 1);
    let removed = match (key.code, key.ctrl) {
        (Up, _) => row_above()..row_above(),
        (Down, _) => row_below()..row_below(),
        (Tab, false) => return insert(draft, "\t"),
        (Left, _) | (Char('b'), true) => previous..previous,
        (Right, _) | (Char('f'), true) => next..next,
        (Home, _) | (Char('a'), true) => 0..0,
        (End, _) | (Char('e'), true) => end..end,
        (Backspace, _) => previous..cursor,
        (Delete, _) | (Char('d'), true) => cursor..next,
        (Char('w'), true) => word()..cursor,
        (Char('u'), true) => 0..cursor,
        (Char('k'), true) => cursor..end,
        _ => return,
    };
    draft.cursor = removed.start;
    draft.text.drain(removed);
}

/// `lead`, then the draft with its control characters spelled out.
pub(super) fn panel(lead: &Text, draft: &Draft) -> Panel {
    let (before, after) = draft.text.split_at(draft.cursor);
    let text = lead.clone() + &*visible_lines(before);
    Panel { cursor: text.plain().len(), text: text + &*visible_lines(after), ..Panel::default() }
}

/// What a field reads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Command,
    Answer,
    Secret,
}
