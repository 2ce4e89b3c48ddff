//! Highlighting code by the rules of a nanorc file.
//!
//! `reader` turns the file into rules, with `arguments` and `pattern` reading what they match. `highlight` splits
//! each line into code, comments and strings, and `rule` paints each piece.

mod apply;
mod arguments;
mod cache;
mod pattern;
mod reader;
mod rule;

pub(crate) use cache::SyntaxCache;
use rule::Rule;

/// The rules of one language, with a theme's styles filled in. Compiling them is slow, so keep it for reuse.
#[derive(Clone, Debug, Default)]
pub(crate) struct Syntax {
    /// For whatever lies outside the regions.
    rules: Vec<Rule>,
    /// Longest opening first, so that `--[[` wins over `--`.
    regions: Vec<Region>,
    /// For the inside of regions: one list for each parser line.
    region_rules: Vec<Vec<Rule>>,
}

/// A kind of comment or string.
#[derive(Clone, Debug)]
struct Region {
    /// Never empty.
    opening: String,
    ending: Ending,
    /// An index into `Syntax::region_rules`.
    rules: usize,
}

#[derive(Clone, Debug)]
enum Ending {
    LineEnd,
    /// The opening again, unless a backslash escapes it.
    Quote,
    Delimiter(String),
}

impl Syntax {
    /// The source of a syntax that is compiled in.
    pub(crate) fn builtin(name: &str) -> Option<&'static str> {
        match name {
            "lua" => Some(include_str!("../../../lua/syntaxes/lua.nanorc")),
            "json" => Some(include_str!("../../../lua/syntaxes/json.nanorc")),
            "sql" => Some(include_str!("../../../lua/syntaxes/sql.nanorc")),
            _ => None,
        }
    }
}
