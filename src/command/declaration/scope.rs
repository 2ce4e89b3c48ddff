//! Commands or modules, indexed by name.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Things in declared order that can be found by name or alias, in any case.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scope<T> {
    pub(super) members: Vec<Arc<T>>,
    pub(super) index: BTreeMap<String, usize>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self { members: Vec::new(), index: BTreeMap::new() }
    }
}

impl<T> Scope<T> {
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<T>> {
        self.members.iter()
    }

    fn position(&self, name: &str) -> Option<usize> {
        let is_folded = || name.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
        self.index.get(name).or_else(|| if is_folded() { None } else { self.index.get(&name.to_lowercase()) }).copied()
    }

    pub fn get(&self, name: &str) -> Option<&Arc<T>> {
        self.members.get(self.position(name)?)
    }

    /// Every name and alias that starts with the lower-case `prefix`, in declared order.
    pub fn starting_with(&self, prefix: &str) -> Vec<(&str, &Arc<T>)> {
        let from = self.index.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
        let mut found: Vec<_> = from.take_while(|(name, _)| name.starts_with(prefix)).collect();
        found.sort_by_key(|(_, position)| **position);
        found.into_iter().filter_map(|(name, position)| Some((name.as_str(), self.members.get(*position)?))).collect()
    }

    /// Adds a member under its names, which the caller has checked to be free.
    pub fn push(&mut self, names: impl IntoIterator<Item = String>, member: Arc<T>) {
        let position = self.members.len();
        self.index.extend(names.into_iter().map(|name| (name, position)));
        self.members.push(member);
    }

    /// Gives the member called `name` one more name.
    pub fn alias(&mut self, name: &str, alias: String) {
        self.index.extend(self.position(name).map(|position| (alias, position)));
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut T>
    where
        T: Clone,
    {
        let position = self.position(name)?;
        self.members.get_mut(position).map(Arc::make_mut)
    }
}
