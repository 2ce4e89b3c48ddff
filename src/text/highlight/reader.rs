//! Reading a nanorc file, in JLine's token form or nano's own.

use std::cmp::Reverse;

use super::arguments::Arguments;
use super::pattern::Dialect;
use super::rule::{Rule, Target};
use super::{Ending, Region, Syntax};
use crate::text::style::Style;
use crate::text::theme::{Theme, is_reference, is_token, meaningful_lines, parse_color_list, split_word, warning};

/// These tell an editor which files to claim and how to edit them.
const EDITOR_DIRECTIVES: [&str; 7] = ["header", "magic", "comment", "linter", "formatter", "fixer", "tabgives"];

impl Syntax {
    /// Reads a syntax file. Whatever cannot be read becomes a `file:line: why` warning, and the rest works.
    pub(crate) fn parse(source: &str, file_name: &str, theme: &Theme) -> (Syntax, Vec<String>) {
        let mut reader = Reader { theme, syntax: Syntax::default(), problems: Vec::new() };
        let mut warnings = Vec::new();
        let mut named = false;
        for (number, line) in meaningful_lines(source) {
            let mut rules = Vec::new();
            match split_word(line) {
                ("syntax", _) if named => {
                    warnings.push(warning(file_name, number, "only the first syntax in a file is used"));
                    break;
                }
                ("syntax", _) => named = true,
                (word, _) if EDITOR_DIRECTIVES.contains(&word) => {}
                (word, _) if word.starts_with('+') => rules = reader.theme_rules(word),
                (word, rest) if word.starts_with('$') => reader.parser(word, rest),
                _ => reader.rule(line, &mut rules),
            }
            reader.syntax.rules.append(&mut rules);
            warnings.extend(reader.problems.drain(..).map(|why| warning(file_name, number, &why)));
        }
        reader.syntax.regions.sort_by_key(|region| Reverse(region.opening.len()));
        (reader.syntax, warnings)
    }
}

struct Reader<'a> {
    theme: &'a Theme,
    syntax: Syntax,
    /// What is wrong with the current line.
    problems: Vec<String>,
}

impl Reader<'_> {
    /// Reads a `color`, `icolor`, `TOKEN:` or `~TOKEN:` line.
    fn rule(&mut self, line: &str, rules: &mut Vec<Rule>) {
        let (word, rest) = split_word(line);
        let token = word.strip_prefix('~').unwrap_or(word);
        let (style, dialect, targets) = if matches!(word, "color" | "icolor") {
            let (colors, targets) = split_word(rest);
            if targets.is_empty() {
                return self.problems.push(format!("`{word}` needs a colour and a pattern"));
            }
            (self.color_style(colors), Dialect::Nano, targets)
        } else if is_token(token) {
            (self.token_style(token), Dialect::JLine, rest)
        } else {
            return self.problems.push(format!("`{word}` is not a rule; expected `color`, `icolor` or a TOKEN"));
        };
        let Some(style) = style else { return };
        if targets.is_empty() {
            rules.push(Rule { style, target: Target::Everything });
        }
        let ignore_case = word == "icolor" || word.starts_with('~');
        let mut arguments = Arguments(targets);
        while let Some(target) = arguments.next_target(dialect, ignore_case).transpose() {
            match target {
                Ok(target) => rules.push(Rule { style, target }),
                Err(why) => self.problems.push(why),
            }
        }
    }

    fn color_style(&mut self, colors: &str) -> Option<Style> {
        if is_reference(colors) {
            return self.token_style(colors);
        }
        Some(parse_color_list(colors, &mut |why| self.problems.push(why)))
    }

    /// A theme may leave out any of the usual tokens, which only drops their rules.
    fn token_style(&mut self, token: &str) -> Option<Style> {
        if self.theme.defines(token) || token == "PLAIN" {
            return Some(self.theme.style(token));
        }
        if !Theme::dark().defines(token) {
            self.problems.push(format!("the theme has no token `{token}`"));
        }
        None
    }

    /// The rules of a `+MIXIN` or `$PARSER`. The usual ones work with a theme that has only colours.
    fn theme_rules(&mut self, name: &str) -> Vec<Rule> {
        let mut rules = Vec::new();
        let Some(source) = self.theme.rules.get(name).or_else(|| Theme::dark().rules.get(name)) else {
            self.problems.push(format!("the theme has no `{name}`"));
            return rules;
        };
        let known_problems = self.problems.len();
        for line in source.split(r"\n").map(str::trim).filter(|line| !line.is_empty()) {
            self.rule(line, &mut rules);
        }
        for problem in &mut self.problems[known_problems..] {
            *problem = format!("in the theme's `{name}`: {problem}");
        }
        rules
    }

    fn parser(&mut self, name: &str, rest: &str) {
        match delimiters(name, rest) {
            Ok(delimiters) => {
                let (index, rules) = (self.syntax.region_rules.len(), self.theme_rules(name));
                self.syntax.region_rules.push(rules);
                let regions = delimiters.into_iter();
                self.syntax.regions.extend(regions.map(|(opening, ending)| Region { opening, ending, rules: index }));
            }
            Err(why) => self.problems.push(why),
        }
    }
}

/// The openings and endings that a `$PARSER` line declares.
fn delimiters(parser: &str, rest: &str) -> Result<Vec<(String, Ending)>, String> {
    let list = rest.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(rest);
    let items: Vec<&str> = list.split(',').map(str::trim).filter(|item| !item.is_empty()).collect();
    let pair = |opening: &str, ending: &str| (opening.to_owned(), Ending::Delimiter(ending.trim().to_owned()));
    if items.is_empty() {
        Err(format!("`{parser}` needs a list of delimiters"))
    } else if parser.starts_with("$LINE_COMMENT") {
        Ok(items.iter().map(|item| (item.to_string(), Ending::LineEnd)).collect())
    } else if parser.starts_with("$BLOCK_COMMENT") {
        let [opening, ending] = items[..] else { return Err(format!("`{parser}` needs a start and an end")) };
        Ok(vec![pair(opening, ending)])
    } else if parser.starts_with("$BALANCED_DELIMITERS") {
        let string = |item: &str| match item.split_once(' ') {
            Some((opening, ending)) => pair(opening, ending),
            None => (item.to_owned(), Ending::Quote),
        };
        Ok(items.into_iter().map(string).collect())
    } else {
        Err(format!("`{parser}` is not $LINE_COMMENT, $BLOCK_COMMENT or $BALANCED_DELIMITERS"))
    }
}
