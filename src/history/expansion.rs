//! History expansion: `!!`, `!n`, `!-n`, `!prefix`, `!?text?`, `!$` and `^old^new`.

use super::entries::{Entries, Origin};
use crate::line::{self, Grammar, MAX_LINE, Token};

/// What a reference stands for decides how the rest is read, so each has the line read again.
const MOST_REFERENCES: usize = 100;

enum Reference<'a> {
    Numbered(usize),
    /// So many lines back in this shell.
    Back(usize),
    LastWord,
    Starting(&'a str),
    Containing(&'a str),
}

pub(super) fn expand(line: &str, entries: &Entries, grammar: &impl Grammar) -> Result<Option<String>, String> {
    if let Some((old, new)) = line.strip_prefix('^').and_then(|rest| rest.split_once('^'))
        && !old.is_empty()
    {
        return substitute(old, new, entries).and_then(within_limit).map(Some);
    }
    let (mut expanded, mut done) = (line.to_owned(), 0);
    for count in 0..=MOST_REFERENCES {
        let mut starts = word_starts(&expanded, grammar).into_iter().filter(|start| *start >= done);
        let Some((start, (reference, rest))) =
            starts.find_map(|start| Some((start, parse_reference(&expanded[start..])?)))
        else {
            return Ok((count > 0).then_some(expanded));
        };
        let end = expanded.len() - rest.len();
        let text = resolve(reference, entries, grammar).ok_or_else(|| not_found(&expanded[start..end]))?;
        done = start + text.len();
        expanded = within_limit([&expanded[..start], text, rest].concat())?;
    }
    Err(format!("the line has more than the limit of {MOST_REFERENCES} references to the history"))
}

/// Where a reference may stand. Raw text holds none, unless it is the whole command, as a fallback's is.
fn word_starts(line: &str, grammar: &impl Grammar) -> Vec<usize> {
    let (mut starts, mut is_first) = (Vec::new(), true);
    for token in line::lex(line, grammar).0 {
        if let Token::Word(word) = &token
            && (word.raw.is_none() || is_first)
        {
            starts.push(word.span.start);
        }
        is_first = !matches!(token, Token::Word(_));
    }
    starts
}

fn last_word<'a>(line: &'a str, grammar: &impl Grammar) -> Option<&'a str> {
    line::lex(line, grammar).0.into_iter().rev().find_map(|token| match token {
        Token::Word(word) => Some(&line[word.span]),
        _ => None,
    })
}

/// The reference that opens `text`, and what follows it.
fn parse_reference(text: &str) -> Option<(Reference<'_>, &str)> {
    let text = text.strip_prefix('!')?;
    if let Some(rest) = text.strip_prefix('!') {
        Some((Reference::Back(1), rest))
    } else if let Some(rest) = text.strip_prefix('$') {
        Some((Reference::LastWord, rest))
    } else if let Some((index, rest)) = split_number(text) {
        Some((Reference::Numbered(index), rest))
    } else if let Some((steps, rest)) = text.strip_prefix('-').and_then(split_number) {
        Some((Reference::Back(steps), rest))
    } else if let Some(text) = text.strip_prefix('?') {
        let (term, rest) = split_before(text, |c| matches!(c, '?' | '\n'));
        (!term.is_empty()).then(|| (Reference::Containing(term), rest.strip_prefix('?').unwrap_or(rest)))
    } else {
        let (prefix, rest) = split_before(text, |c| c.is_whitespace() || ";|&'\"".contains(c));
        // `!=`, `!~` and `!(` are operators in whatever language the command takes.
        (!prefix.is_empty() && !prefix.starts_with(['=', '~', '('])).then_some((Reference::Starting(prefix), rest))
    }
}

fn resolve<'a>(reference: Reference<'_>, entries: &'a Entries, grammar: &impl Grammar) -> Option<&'a str> {
    let mut newest_first = entries.held().iter().rev().map(|held| &*held.record.line);
    match reference {
        Reference::Numbered(index) => entries.line_numbered(index),
        Reference::Back(steps) => own_line(entries, steps),
        Reference::LastWord => last_word(own_line(entries, 1)?, grammar),
        Reference::Starting(prefix) => newest_first.find(|line| line.starts_with(prefix)),
        Reference::Containing(term) => newest_first.find(|line| line.contains(term)),
    }
}

/// Skips other shells' entries: `!!` must not run a line that the user has not seen.
fn own_line(entries: &Entries, steps_back: usize) -> Option<&str> {
    let mut own = entries.held().iter().rev().filter(|held| held.origin != Origin::Foreign);
    Some(&own.nth(steps_back.checked_sub(1)?)?.record.line)
}

fn substitute(old: &str, new: &str, entries: &Entries) -> Result<String, String> {
    let (new, suffix) = new.split_once('^').unwrap_or((new, ""));
    let previous = own_line(entries, 1).ok_or_else(|| not_found(&format!("^{old}^{new}")))?;
    let (before, after) = previous.split_once(old).ok_or_else(|| format!("^{old}: not found in the previous line"))?;
    Ok([before, new, after, suffix].concat())
}

fn split_number(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = split_before(text, |c| !c.is_ascii_digit());
    (!digits.is_empty()).then(|| (digits.parse().unwrap_or(usize::MAX), rest))
}

fn split_before(text: &str, is_end: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}

fn not_found(reference: &str) -> String {
    format!("{reference}: not found in history")
}

fn within_limit(line: String) -> Result<String, String> {
    if line.len() <= MAX_LINE { Ok(line) } else { Err("the expanded line is over the limit of 1 MiB".into()) }
}
