//! Finds the end of raw text.

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terminator {
    pub text: String,
    /// It does not count in a SQL comment either, where it would cut a statement short of its `where`.
    pub skips_comments: bool,
}

/// The openings and endings of what hides a terminator.
const QUOTES: [(&str, &str); 2] = [("'", "'"), ("\"", "\"")];
const COMMENTS: [(&str, &str); 2] = [("--", "\n"), ("/*", "*/")];

impl Terminator {
    /// Its first offset in `text`. `awaited` is the ending of the quote or comment that is open, before and after.
    pub(super) fn find(&self, text: &str, awaited: &mut Option<&'static str>) -> Option<usize> {
        let comments = COMMENTS.iter().filter(|_| self.skips_comments);
        let mut at = 0;
        loop {
            if let Some(ending) = *awaited {
                at += text[at..].find(ending)? + ending.len();
                *awaited = None;
            }
            let rest = &text[at..];
            if rest.starts_with(&self.text) {
                return Some(at);
            }
            match QUOTES.iter().chain(comments.clone()).find(|(opening, _)| rest.starts_with(opening)) {
                Some((opening, ending)) => (at, *awaited) = (at + opening.len(), Some(*ending)),
                None => at += rest.chars().next()?.len_utf8(),
            }
        }
    }
}
