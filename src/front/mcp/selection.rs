//! Which of an app's tools are offered, and how each is listed.

use serde_json::{Value as Json, json};

use crate::command::{Effect, Listing};

pub(crate) struct Selection {
    /// A tool's name must match one of these, if there are any.
    pub patterns: Vec<String>,
    pub read_only: bool,
}

impl Selection {
    pub(super) fn includes(&self, tool: &Listing) -> bool {
        let is_named = self.patterns.is_empty() || self.patterns.iter().any(|pattern| matches(pattern, &tool.name));
        is_named && (!self.read_only || tool.effect == Some(Effect::Reads))
    }

    /// The patterns that are most likely misspelt.
    pub(super) fn unmatched(&self, tools: &[Listing]) -> impl Iterator<Item = &String> {
        self.patterns.iter().filter(|pattern| tools.iter().all(|tool| !matches(pattern, &tool.name)))
    }
}

/// `*` stands for any characters.
fn matches(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    between.and_then(|name| middle.split('*').try_fold(name, |name, part| Some(name.split_once(part)?.1))).is_some()
}

pub(super) fn listed(tool: &Listing) -> Json {
    let mut listed = json!({ "name": tool.name, "description": tool.description, "inputSchema": tool.schema });
    // Without annotations a client assumes the worst, which is right for a command that declares no effect.
    if let Some(effect) = tool.effect {
        listed["annotations"] =
            json!({ "readOnlyHint": effect == Effect::Reads, "destructiveHint": effect == Effect::Destroys });
    }
    listed
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_stands_for_any_characters() {
        for pattern in ["ops_list", "*", "ops_*", "*list", "o*_*t", "*s*s*", "ops_list*", "**"] {
            assert!(matches(pattern, "ops_list"), "{pattern}");
        }
        for pattern in ["", "ops", "list*", "ops_l*list", "*s*s*s*", "ops?list"] {
            assert!(!matches(pattern, "ops_list"), "{pattern}");
        }
    }
}
