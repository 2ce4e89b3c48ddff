//! The lines in which two texts differ.

/// The unchanged lines that are shown on each side of a change.
const CONTEXT: usize = 2;

/// How many lines ahead the texts are searched for the place where they agree again.
const REACH: usize = 50;

const MOST_ROWS: usize = 60;

/// Rows that start with `-` for a line that only `old` has, `+` for one of `new`, and a space for one of both.
pub(super) fn diff(old: &str, new: &str) -> String {
    let lines = |text| str::split_inclusive(text, '\n').collect::<Vec<_>>();
    let marked = mark(&lines(old), &lines(new));
    let is_near_a_change = |at: usize| {
        marked[at.saturating_sub(CONTEXT)..marked.len().min(at + CONTEXT + 1)].iter().any(|(sign, _)| *sign != ' ')
    };
    let mut rows = Vec::new();
    for (at, (sign, line)) in marked.iter().enumerate() {
        if rows.len() == MOST_ROWS {
            rows.push("  …".to_owned());
            break;
        } else if is_near_a_change(at) {
            rows.push(row(*sign, line));
        } else if at == 0 || is_near_a_change(at - 1) {
            rows.push("  …".to_owned());
        }
    }
    rows.join("\n")
}

fn mark<'a>(mut old: &[&'a str], mut new: &[&'a str]) -> Vec<(char, &'a str)> {
    let mut marked = Vec::new();
    while !old.is_empty() || !new.is_empty() {
        let nearest_first = (0..=REACH).flat_map(|sum| (0..=sum).map(move |removed| (removed, sum - removed)));
        let mut agreeing = nearest_first.filter(|&(a, b)| old.get(a).is_some_and(|line| new.get(b) == Some(line)));
        let (removed, added) = agreeing.next().unwrap_or((old.len().min(REACH / 2), new.len().min(REACH / 2)));
        let kept = usize::from(removed + added == 0);
        for (sign, lines) in [('-', &old[..removed]), ('+', &new[..added]), (' ', &old[..kept])] {
            marked.extend(lines.iter().map(|line| (sign, *line)));
        }
        (old, new) = (&old[removed + kept..], &new[added + kept..]);
    }
    marked
}

/// A change at a line's end would not be seen, so it is spelt out.
fn row(sign: char, line: &str) -> String {
    match line.strip_suffix('\n') {
        None if sign != ' ' => format!("{sign} {line} (no line end)"),
        Some(text) if sign != ' ' && text.ends_with(char::is_whitespace) => format!("{sign} {text:?}"),
        text => format!("{sign} {}", text.unwrap_or(line)),
    }
}
