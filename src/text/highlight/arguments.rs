//! What follows a rule's style: quoted patterns, `start=` with `end=`, `startWith=` and `continueAs=`.

use super::pattern::{Dialect, compile};
use super::rule::Target;

/// The unread part of a line.
pub(super) struct Arguments<'a>(pub(super) &'a str);

impl<'a> Arguments<'a> {
    /// Reads the next target, or `None` at the end of the line. An error also advances, so reading can go on.
    pub(super) fn next_target(&mut self, dialect: Dialect, ignore_case: bool) -> Result<Option<Target>, String> {
        let compile = |pattern: &str| compile(pattern, dialect, ignore_case);
        if self.0.is_empty() || self.0.starts_with('#') {
            return Ok(None);
        }
        let target = if self.skip("start=") {
            let start = self.value()?;
            if !self.skip("end=") {
                return Err("`start=` needs an `end=` after it".to_owned());
            }
            let end = self.value()?;
            Target::Between(compile(start)?, compile(end)?)
        } else if self.skip("end=") {
            self.value()?;
            return Err("`end=` needs a `start=` before it".to_owned());
        } else if self.skip("startWith=") {
            Target::StartsWith(self.value()?.to_owned())
        } else if self.skip("continueAs=") {
            Target::FollowedBy(compile(&format!("^(?:{})", self.value()?))?)
        } else {
            Target::Matches(compile(self.value()?)?)
        };
        Ok(Some(target))
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    /// Nothing escapes a quote: a quoted value ends at the first one that a blank or the line's end follows.
    fn value(&mut self) -> Result<&'a str, String> {
        let line = std::mem::take(&mut self.0);
        let (value, rest) = match line.strip_prefix('"') {
            Some(quoted) => quoted
                .match_indices('"')
                .map(|(end, _)| (&quoted[..end], &quoted[end + 1..]))
                .find(|(_, rest)| rest.is_empty() || rest.starts_with([' ', '\t']))
                .ok_or_else(|| format!("the pattern {line} has no closing quote"))?,
            None => line.split_once([' ', '\t']).unwrap_or((line, "")),
        };
        self.0 = rest.trim_start();
        Ok(value)
    }
}
