//! Themes: named styles, which may refer to each other, and the rules that syntax files borrow.

mod file;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub(super) use file::{is_reference, is_token, meaningful_lines, parse_color_list, split_word, warning};

use crate::text::style::{Patch, Style, parse_spec};

const DARK: &str = include_str!("../../../lua/themes/dark.nanorctheme");
const LIGHT: &str = include_str!("../../../lua/themes/light.nanorctheme");

/// A longer chain of names is cut, to bound the stack.
const MAX_CHAIN: usize = 64;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Theme {
    tokens: BTreeMap<String, Definition>,
    /// `+MIXIN` and `$PARSER` entries, as written.
    pub(crate) rules: BTreeMap<String, String>,
    /// What each `Definition::Spec` comes to, worked out on first use.
    #[serde(skip)]
    resolved: OnceLock<FxHashMap<String, Patch>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Definition {
    Style(Style),
    Spec(String),
}

impl Theme {
    pub(crate) fn builtin(name: &str) -> Option<Theme> {
        let source = match name {
            "dark" => DARK,
            "light" => LIGHT,
            _ => return None,
        };
        Some(Theme::parse(source, name).0)
    }

    pub(crate) fn dark() -> &'static Arc<Theme> {
        static THEME: OnceLock<Arc<Theme>> = OnceLock::new();
        THEME.get_or_init(|| Arc::new(Theme::parse(DARK, "dark").0))
    }

    /// Defines `name` by a markup spec, which may use names that are defined later.
    pub(crate) fn set(&mut self, name: &str, spec: &str) {
        self.define(name, Definition::Spec(spec.to_owned()));
    }

    pub(crate) fn set_style(&mut self, name: &str, style: Style) {
        self.define(name, Definition::Style(style));
    }

    fn define(&mut self, name: &str, definition: Definition) {
        self.tokens.insert(name.to_owned(), definition);
        self.resolved.take();
    }

    pub(crate) fn defines(&self, token: &str) -> bool {
        self.tokens.contains_key(token)
    }

    /// The style of a token, or the default style if the theme has no such token.
    pub(crate) fn style(&self, token: &str) -> Style {
        self.patch(token).apply(Style::default())
    }

    /// Every token, with the style that it comes to.
    #[cfg(feature = "remote")]
    pub(crate) fn styles(&self) -> BTreeMap<String, Style> {
        self.tokens.keys().map(|token| (token.clone(), self.style(token))).collect()
    }

    /// The style of a markup spec, whose `.names` are this theme's.
    pub(crate) fn resolve(&self, spec: &str) -> Style {
        parse_spec(spec, &mut |name| self.patch(name)).apply(Style::default())
    }

    fn patch(&self, name: &str) -> Patch {
        match self.tokens.get(name) {
            Some(Definition::Style(style)) => Patch::from(*style),
            Some(Definition::Spec(_)) => self.resolved().get(name).copied().unwrap_or(Patch::NOTHING),
            None => Patch::NOTHING,
        }
    }

    fn resolved(&self) -> &FxHashMap<String, Patch> {
        self.resolved.get_or_init(|| {
            let mut known = FxHashMap::default();
            for name in self.tokens.keys() {
                self.follow(name, &mut known, 0);
            }
            known
        })
    }

    fn follow(&self, name: &str, known: &mut FxHashMap<String, Patch>, depth: usize) -> Patch {
        if let Some(patch) = known.get(name) {
            return *patch;
        }
        match self.tokens.get(name) {
            Some(Definition::Style(style)) => Patch::from(*style),
            Some(Definition::Spec(spec)) if depth < MAX_CHAIN => {
                // A cycle that leads back here finds this entry, and ends.
                known.insert(name.to_owned(), Patch::NOTHING);
                let patch = parse_spec(spec, &mut |inner| self.follow(inner, known, depth + 1));
                known.insert(name.to_owned(), patch);
                patch
            }
            _ => Patch::NOTHING,
        }
    }
}
