//! What a command's options demand of each other: `conflicts`, `requires` and `one_of`. Also what is deprecated.

use std::cmp::Reverse;
use std::ptr;

use super::presets::{Presets, Source};
use super::{Deprecation, Item, Opt, Reading};

impl<'a> Reading<'a> {
    /// Gives the options whose value is set aside, because it excludes one from a stronger source.
    pub(super) fn check_constraints(&self, presets: Presets) -> Result<Vec<&'a Opt>, String> {
        if !self.options.iter().any(|option| option.is_constrained()) && self.groups().next().is_none() {
            return Ok(Vec::new());
        }
        let label = |option: &Opt| self.label_with_origin(option, presets);
        let with_source = |option: &&'a Opt| Some((*option, self.source_of(option, presets)?));
        let mut given: Vec<_> = self.options.iter().filter_map(with_source).collect();
        given.sort_by_key(|(_, source)| Reverse(*source));

        let (mut kept, mut set_aside) = (Vec::<(&Opt, Source)>::new(), Vec::new());
        for (option, source) in given {
            match kept.iter().find(|(other, _)| self.excludes(option, other)) {
                None => kept.push((option, source)),
                Some((_, stronger)) if *stronger > source => set_aside.push(option),
                Some((other, _)) => return Err(format!("{} cannot be used with {}", label(other), label(option))),
            }
        }

        let is_kept = |name: &String| kept.iter().any(|(option, _)| option.is_named(name));
        for (option, _) in &kept {
            if let Some(missing) = option.requires.iter().find(|name| !is_kept(name)) {
                return Err(format!("{} needs {}", label(option), self.label_of(missing)));
            }
        }
        if let Some(group) = self.groups().find(|group| !group.iter().any(is_kept)) {
            let labels: Vec<_> = group.iter().map(|name| self.label_of(name)).collect();
            return Err(format!("missing one of {}", labels.join(", ")));
        }
        Ok(set_aside)
    }

    /// An option among the words that rules `option` out.
    pub fn typed_conflict(&self, option: &Opt) -> Option<&'a Opt> {
        self.items.iter().find_map(|(_, item)| match *item {
            Item::Flag(other, true) | Item::Assigns(other, _) if self.excludes(option, other) => Some(other),
            _ => None,
        })
    }

    /// A warning for each deprecated command and option that is in use.
    pub fn deprecations(&self, presets: Presets) -> Vec<String> {
        let warning = |subject: String, deprecated: &Deprecation| format!("{subject} is {}", deprecated.note());
        let mut warnings = Vec::new();
        for command in &self.path {
            if let Some(deprecated) = &command.deprecated {
                warnings.push(warning(format!("'{}'", command.name), deprecated));
            }
        }
        for option in &self.options {
            if let Some(deprecated) = option.deprecated.as_ref().filter(|_| self.is_given(option, presets)) {
                warnings.push(warning(self.label_with_origin(option, presets), deprecated));
            }
        }
        warnings
    }

    /// Each `one_of`. A subcommand inherits its parent's along with the options.
    fn groups(&self) -> impl Iterator<Item = &'a [String]> {
        self.path.iter().map(|&command| command.one_of.as_slice()).filter(|group| !group.is_empty())
    }

    fn excludes(&self, a: &Opt, b: &Opt) -> bool {
        let holds = |group: &[String], option: &Opt| group.iter().any(|name| option.is_named(name));
        !ptr::eq(a, b) && (a.conflicts_with(b) || self.groups().any(|group| holds(group, a) && holds(group, b)))
    }

    fn label_of(&self, name: &str) -> String {
        let option = self.options.iter().find(|option| option.is_named(name));
        option.map_or_else(|| name.to_owned(), |option| option.label())
    }
}
