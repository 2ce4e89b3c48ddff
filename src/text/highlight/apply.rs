//! Splitting code into regions, line by line, and painting each by its own rules.

use super::rule::{Piece, Rule};
use super::{Ending, Region, Syntax};
use crate::text::style::{Style, Text};

impl Syntax {
    /// Styles `code`, and changes none of its characters.
    pub(crate) fn highlight(&self, code: &str) -> Text {
        let mut highlighter = Highlighter { syntax: self, inside: vec![false; self.rules.len()], open: None };
        let mut text = Text::default();
        let mut styles = Vec::new();
        for whole_line in code.split_inclusive('\n') {
            let line = whole_line.lines().next().unwrap_or_default();
            styles.clear();
            styles.resize(line.len(), Style::default());
            highlighter.paint_line(line, &mut styles);
            let mut start = 0;
            for run in styles.chunk_by(Style::eq) {
                text.push(&line[start..start + run.len()], run[0]);
                start += run.len();
            }
            text.push_str(&whole_line[line.len()..]);
        }
        text
    }

    /// The first region that opens at or after `from`, and where.
    fn next_region(&self, line: &str, from: usize) -> Option<(usize, &Region)> {
        unescaped_offsets(line, from).find_map(|at| {
            self.regions.iter().find(|region| line[at..].starts_with(&region.opening)).map(|region| (at, region))
        })
    }
}

/// What carries over from one line to the next.
struct Highlighter<'a> {
    syntax: &'a Syntax,
    /// For each of the syntax's rules, whether its start awaits its end.
    inside: Vec<bool>,
    open: Option<OpenRegion<'a>>,
}

struct OpenRegion<'a> {
    region: &'a Region,
    start: &'a str,
    inside: Vec<bool>,
}

impl<'a> Highlighter<'a> {
    fn paint_line(&mut self, line: &'a str, styles: &mut [Style]) {
        let syntax = self.syntax;
        let mut at = 0;
        loop {
            let (mut open, body) = match self.open.take() {
                Some(open) => (open, at),
                None => {
                    let next = syntax.next_region(line, at);
                    let end = next.map_or(line.len(), |(start, _)| start);
                    paint(&syntax.rules, &Piece { line, bytes: at..end, region_start: "" }, &mut self.inside, styles);
                    let Some((_, region)) = next else { return };
                    at = end;
                    let inside = vec![false; syntax.region_rules[region.rules].len()];
                    (OpenRegion { region, start: &line[at..], inside }, at + region.opening.len())
                }
            };
            let end = open.region.end_in(line, body);
            let piece = Piece { line, bytes: at..end.unwrap_or(line.len()), region_start: open.start };
            paint(&syntax.region_rules[open.region.rules], &piece, &mut open.inside, styles);
            match end {
                Some(end) => at = end,
                None => return self.open = Some(open),
            }
        }
    }
}

impl Region {
    /// Where the region ends, if it does on this line.
    fn end_in(&self, line: &str, from: usize) -> Option<usize> {
        match &self.ending {
            Ending::LineEnd => Some(line.len()),
            Ending::Delimiter(delimiter) => line[from..].find(delimiter).map(|at| from + at + delimiter.len()),
            Ending::Quote => unescaped_offsets(line, from)
                .find(|&at| line[at..].starts_with(&self.opening))
                .map(|at| at + self.opening.len()),
        }
    }
}

fn paint(rules: &[Rule], piece: &Piece, inside: &mut [bool], styles: &mut [Style]) {
    for (rule, inside) in rules.iter().zip(inside) {
        rule.paint(piece, inside, styles);
    }
}

/// The offsets of the characters, at or after `from`, that no backslash escapes.
fn unescaped_offsets(line: &str, from: usize) -> impl Iterator<Item = usize> {
    let mut escapes_next = false;
    line[from..].char_indices().filter_map(move |(offset, character)| {
        let escaped = escapes_next;
        escapes_next = !escaped && character == '\\';
        (!escaped).then_some(from + offset)
    })
}
