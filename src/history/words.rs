//! Finds where a line's words start and end, as the line parser does. It never fails: old entries need not parse.

/// The offset of the next word at or after `from`, past blanks, operators and comments.
pub(super) fn next_word(line: &str, from: usize) -> Option<usize> {
    let mut rest = &line[from..];
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ';' | '|' | '&' | '>'));
        if rest.starts_with('#') {
            rest = &rest[rest.find('\n')?..];
        } else if let Some(joined) = rest.strip_prefix("\\\n") {
            rest = joined;
        } else {
            return (!rest.is_empty()).then_some(line.len() - rest.len());
        }
    }
}

/// The end of the word that starts at `start`.
pub(super) fn word_end(line: &str, start: usize) -> usize {
    if line[start..].starts_with('{') { scan(line, start + 1, 1) } else { rest_of_word(line, start) }
}

/// The end of the word that `from` is inside, outside any quotes or braces.
pub(super) fn rest_of_word(line: &str, from: usize) -> usize {
    scan(line, from, 0)
}

pub(super) fn last_word(line: &str) -> Option<&str> {
    let (mut last, mut end) = (None, 0);
    while let Some(start) = next_word(line, end) {
        end = word_end(line, start);
        last = Some(&line[start..end]);
    }
    last
}

fn scan(line: &str, from: usize, mut open_braces: usize) -> usize {
    let mut quote = None;
    let mut chars = line[from..].char_indices().map(|(offset, c)| (from + offset, c)).peekable();
    while let Some((offset, c)) = chars.next() {
        match (quote, c) {
            (Some('"'), '\\') => drop(chars.next_if(|(_, next)| matches!(next, '"' | '\\'))),
            (Some(open), _) if c == open => quote = None,
            (Some(_), _) => {}
            (None, '\\') => drop(chars.next_if(|&(_, next)| next.is_whitespace() || "'\"\\;&|>#{!".contains(next))),
            (None, '\'' | '"') => quote = Some(c),
            (None, '{') if open_braces > 0 => open_braces += 1,
            (None, '}') if open_braces > 0 => open_braces -= 1,
            _ if open_braces > 0 => {}
            _ if c.is_whitespace() || matches!(c, ';' | '|') || line[offset..].starts_with("&&") => return offset,
            _ => {}
        }
    }
    line.len()
}
