//! One highlighting rule, and how it paints a piece of a line.

use std::ops::Range;

use regex::{Match, Regex};

use crate::text::style::Style;

/// Finding every match of a pattern can take quadratic time, so patterns skip a longer piece.
const MAX_SEARCHED_BYTES: usize = 10_000;

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) style: Style,
    pub(super) target: Target,
}

#[derive(Clone, Debug)]
pub(super) enum Target {
    Everything,
    Matches(Regex),
    /// From a match of the first pattern through a match of the second, which may be on a later line.
    Between(Regex, Regex),
    /// A region that starts with this text.
    StartsWith(String),
    /// A region that is followed by this anchored pattern.
    FollowedBy(Regex),
}

/// A stretch of one line that is all code, or all within one region.
pub(super) struct Piece<'a> {
    pub(super) line: &'a str,
    pub(super) bytes: Range<usize>,
    /// The line that the region starts on, from its opening onwards. Empty for code.
    pub(super) region_start: &'a str,
}

impl Piece<'_> {
    fn find(&self, pattern: &Regex, from: usize) -> Option<Match<'_>> {
        // Seeing one character past the piece keeps `$` and `\>` from matching in mid-line.
        let haystack = &self.line[..self.line.ceil_char_boundary(self.bytes.end + 1)];
        (from <= self.bytes.end).then(|| pattern.find_at(haystack, from))?
    }

    /// Where to search after a match. An empty one is stepped over.
    fn after(&self, found: Range<usize>) -> usize {
        let step = || self.line[found.end..].chars().next().map_or(1, char::len_utf8);
        if found.is_empty() { found.end + step() } else { found.end }
    }
}

impl Rule {
    /// Paints `styles`, which has an entry for each byte of the line. `inside` says that a start awaits its end.
    pub(super) fn paint(&self, piece: &Piece, inside: &mut bool, styles: &mut [Style]) {
        // A bare background is a marker pen; any other style replaces what earlier rules chose.
        let is_marker = self.style.background.is_some() && Style { background: None, ..self.style }.is_plain();
        let mut paint = |bytes: Range<usize>| {
            for style in &mut styles[bytes.start.min(piece.bytes.end)..bytes.end.min(piece.bytes.end)] {
                *style = if is_marker { style.overlay(self.style) } else { self.style };
            }
        };
        let mut at = piece.bytes.start;
        match &self.target {
            Target::Everything => paint(piece.bytes.clone()),
            Target::StartsWith(prefix) if piece.region_start.starts_with(prefix) => paint(piece.bytes.clone()),
            Target::FollowedBy(next) if next.is_match(&piece.line[piece.bytes.end..]) => paint(piece.bytes.clone()),
            Target::StartsWith(_) | Target::FollowedBy(_) => {}
            _ if piece.bytes.len() > MAX_SEARCHED_BYTES => {}
            Target::Matches(pattern) => {
                while let Some(found) = piece.find(pattern, at) {
                    paint(found.range());
                    at = piece.after(found.range());
                }
            }
            Target::Between(start, end) => loop {
                let opening = match *inside {
                    true => at..at,
                    false => match piece.find(start, at) {
                        Some(found) if found.start() < piece.bytes.end || found.is_empty() => found.range(),
                        _ => return,
                    },
                };
                let ending = piece.find(end, opening.end);
                *inside = ending.is_none();
                let whole = opening.start..ending.map_or(piece.bytes.end, |found| found.end());
                paint(whole.clone());
                if *inside {
                    return;
                }
                at = piece.after(whole);
            },
        }
    }
}
