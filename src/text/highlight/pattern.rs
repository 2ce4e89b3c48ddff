//! Translating the regular expressions of nanorc files for the `regex` crate.

use regex::{Regex, RegexBuilder};

/// Bounds the memory and time that one pattern may take to compile.
const MAX_COMPILED_BYTES: usize = 4 << 20;

/// Rules in token form are written for Java's regular expressions, and `color` rules for POSIX's.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    JLine,
    Nano,
}

pub(super) fn compile(pattern: &str, dialect: Dialect, ignore_case: bool) -> Result<Regex, String> {
    let mut builder = RegexBuilder::new(&translate(pattern, dialect));
    builder.case_insensitive(ignore_case).size_limit(MAX_COMPILED_BYTES).build().map_err(|error| {
        // The lines before the last draw a caret under the translation, which the user never wrote.
        let message = error.to_string();
        let why = message.lines().last().unwrap_or_default().trim_start_matches("error: ");
        format!("cannot read the pattern \"{pattern}\": {why}")
    })
}

fn translate(mut rest: &str, dialect: Dialect) -> String {
    let mut out = String::new();
    let mut open_groups = 0_usize;
    while let Some(character) = peek(rest) {
        if let Some(class) = posix_class(rest) {
            out.extend(["[", take(&mut rest, class.len()), "]"]);
            continue;
        }
        take(&mut rest, character.len_utf8());
        match character {
            '\\' => escape(&mut rest, dialect, &mut out),
            '[' => bracket(&mut rest, dialect, &mut out),
            '{' => brace(&mut rest, &mut out),
            '(' => {
                open_groups += 1;
                out.push('(');
            }
            // POSIX reads a parenthesis that closes nothing as an ordinary character.
            ')' if open_groups == 0 => literal(')', &mut out),
            ')' => {
                open_groups -= 1;
                out.push(')');
            }
            _ => out.push(character),
        }
    }
    out
}

fn escape(rest: &mut &str, dialect: Dialect, out: &mut String) {
    let Some(character) = peek(rest) else { return out.push('\\') };
    take(rest, character.len_utf8());
    match (character, dialect) {
        ('<' | '>', Dialect::JLine) => out.push_str(r"\b"),
        ('<', Dialect::Nano) => out.push_str(r"\b{start}"),
        ('>', Dialect::Nano) => out.push_str(r"\b{end}"),
        ('`', Dialect::Nano) => out.push('^'),
        ('\'', Dialect::Nano) => out.push('$'),
        ('h', _) => out.push_str("[[:blank:]]"),
        ('Q', _) => {
            let (quoted, after) = rest.split_once(r"\E").unwrap_or((rest, ""));
            out.push_str(&regex::escape(quoted));
            *rest = after;
        }
        ('p' | 'P' | 'x', _) if rest.starts_with('{') => {
            out.extend(['\\', character]);
            out.push_str(take(rest, rest.find('}').map_or(rest.len(), |end| end + 1)));
        }
        _ if character.is_ascii_alphanumeric() => out.extend(['\\', character]),
        _ => literal(character, out),
    }
}

/// Translates what follows a `[`, through its `]`.
fn bracket(rest: &mut &str, dialect: Dialect, out: &mut String) {
    out.push('[');
    if rest.starts_with('^') {
        out.push_str(take(rest, 1));
    }
    let first = out.len();
    while let Some(character) = peek(rest) {
        if let Some(class) = posix_class(rest) {
            out.push_str(take(rest, class.len()));
            continue;
        }
        take(rest, character.len_utf8());
        match (character, peek(rest)) {
            (']', _) if out.len() > first => return out.push(']'),
            ('-', Some(next)) if out.len() > first && next != ']' && !out.ends_with('-') => out.push('-'),
            ('\\', Some(next)) if escapes_in_bracket(next, dialect) => escape_in_bracket(next, rest, out),
            _ => literal(character, out),
        }
    }
}

/// In POSIX a backslash in brackets is only a backslash, but nobody who writes `[\t\s]` means that.
fn escapes_in_bracket(next: char, dialect: Dialect) -> bool {
    match dialect {
        Dialect::JLine => next != ']',
        Dialect::Nano => "\\tdswDSW".contains(next),
    }
}

fn escape_in_bracket(next: char, rest: &mut &str, out: &mut String) {
    if next.is_ascii_alphanumeric() {
        escape(rest, Dialect::JLine, out);
    } else {
        take(rest, next.len_utf8());
        literal(next, out);
    }
}

/// Translates what follows a `{`, which is an ordinary character unless it opens a count.
fn brace(rest: &mut &str, out: &mut String) {
    match rest.find(|character| !matches!(character, '0'..='9' | ',')) {
        Some(length @ 1..) if rest[length..].starts_with('}') => {
            out.push_str(if rest.starts_with(',') { "{0" } else { "{" });
        }
        _ => literal('{', out),
    }
}

/// The `[:name:]` that `text` starts with.
fn posix_class(text: &str) -> Option<&str> {
    let name = text.strip_prefix("[:")?;
    let length = name.find(|character: char| !character.is_ascii_lowercase())?;
    (length > 0 && name[length..].starts_with(":]")).then(|| &text[..length + 4])
}

fn literal(character: char, out: &mut String) {
    out.push_str(&regex::escape(character.encode_utf8(&mut [0; 4])));
}

fn peek(text: &str) -> Option<char> {
    text.chars().next()
}

fn take<'a>(text: &mut &'a str, length: usize) -> &'a str {
    let (taken, rest) = text.split_at(length);
    *text = rest;
    taken
}
