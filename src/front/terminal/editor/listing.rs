//! Lays candidates out under the line: one a row with its description, or in columns if none has one.

use crate::command::{Candidate, Completions};
use crate::text::{Text, Theme, visible, width};

const GAP: usize = 2;

struct Grid {
    name_width: usize,
    columns: usize,
    per_page: usize,
}

impl Grid {
    fn new(completions: &Completions, (room_width, room_rows): (usize, usize)) -> Self {
        let candidates = &completions.candidates;
        let widest =
            candidates.iter().map(|candidate| width(&visible(name(candidate, completions)))).max().unwrap_or(0);
        let described = candidates.iter().any(|candidate| !candidate.description.is_empty());
        let columns = if described { 1 } else { ((room_width + GAP) / (widest + GAP)).max(1) };
        let fits = completions.omitted == 0 && candidates.len() <= columns * room_rows;
        // The last row says what is not shown.
        let rows = if fits { room_rows } else { room_rows.saturating_sub(1) };
        Self {
            name_width: if described { widest.min(room_width / 2) } else { widest },
            columns,
            per_page: columns * rows.max(1),
        }
    }
}

/// Leaves out the folder, if all candidates are in the same one.
fn name<'a>(candidate: &'a Candidate, completions: &Completions) -> &'a str {
    let folder_of = |candidate: &Candidate| {
        candidate.value.trim_end_matches(std::path::is_separator).rfind(std::path::is_separator).map_or(0, |at| at + 1)
    };
    let folder = &candidate.value[..folder_of(candidate)];
    let shared = |other: &Candidate| other.value[..folder_of(other)] == *folder;
    let ends = [completions.candidates.first(), completions.candidates.last()];
    if ends.into_iter().flatten().all(shared) { &candidate.value[folder.len()..] } else { &candidate.value }
}

pub(super) fn page_count(completions: &Completions, room: (usize, usize)) -> usize {
    completions.candidates.len().div_ceil(Grid::new(completions, room).per_page)
}

pub(super) fn page(completions: &Completions, number: usize, theme: &Theme, room: (usize, usize)) -> Vec<Text> {
    let grid = Grid::new(completions, room);
    let pages: Vec<_> = completions.candidates.chunks(grid.per_page).collect();
    let number = number.min(pages.len() - 1);
    let (shown, hint) = (pages[number], theme.style("HINT"));
    let mut rows = vec![Text::default(); shown.len().div_ceil(grid.columns)];
    let height = rows.len();
    for (index, candidate) in shown.iter().enumerate() {
        let (row, name) = (&mut rows[index % height], visible(name(candidate, completions)));
        row.push_str(&name);
        if !candidate.description.is_empty() || index + height < shown.len() {
            row.push_str(&" ".repeat(grid.name_width.saturating_sub(width(&name)) + GAP));
        }
        row.push(candidate.description.lines().next().unwrap_or_default(), hint);
    }
    let total = completions.candidates.len() + completions.omitted;
    if shown.len() < total {
        let first = number * grid.per_page;
        let more = if pages.len() > 1 { "; Tab shows more" } else { "" };
        rows.push(Text::styled(format!("{} to {} of {total}{more}", first + 1, first + shown.len()), hint));
    }
    rows
}
