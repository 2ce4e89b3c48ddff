//! Writes a man page in which the text that it is given stays text.

use std::fmt::Write;

use crate::text::visible;

/// A longer word may not fit an indented line, so it is given places to break.
const LONGEST_WORD: usize = 30;

pub(super) struct Roff(String);

impl Roff {
    /// A page of section 1. It has no date, so that one app always gives the same page.
    pub fn new(title: &str, source: &str) -> Self {
        let (title, source) = (escape(&title.to_uppercase()), escape(source));
        // Hyphenation would break names, and justifying warns of every line that it cannot stretch.
        Self(format!(".TH \"{title}\" 1 \"\" \"{source}\" \"User Commands\"\n.nr HY 0\n.ds AD l\n.nh\n.ad l\n"))
    }

    pub fn section(&mut self, heading: &str) {
        _ = writeln!(self.0, ".SH \"{}\"", escape(heading));
    }

    pub fn subsection(&mut self, heading: &str) {
        _ = writeln!(self.0, ".SS \"{}\"", escape(heading));
    }

    /// The line of the NAME section, which `apropos` reads.
    pub fn name(&mut self, name: &str, summary: &str) {
        self.text_line(&format!("{} \\- {}", escape(name), escape(summary)));
    }

    pub fn paragraph(&mut self, text: &str) {
        if !text.trim().is_empty() {
            self.0.push_str(".PP\n");
            self.lines(text);
        }
    }

    /// How to call something: `name` in bold, and then the rest.
    pub fn synopsis(&mut self, name: &str, rest: &str) {
        self.0.push_str(".PP\n");
        self.text_line(format!("\\fB{}\\fR {}", escape(name), escape(rest)).trim_end());
    }

    /// Names in bold, each with its description indented.
    pub fn definitions<'a>(&mut self, rows: impl IntoIterator<Item = (&'a str, &'a str)>) {
        for (name, description) in rows {
            _ = writeln!(self.0, ".TP\n\\fB{}\\fR", escape(name));
            self.lines(description);
        }
    }

    /// Indented lines, such as examples.
    pub fn block(&mut self, text: &str) {
        if !text.trim().is_empty() {
            self.0.push_str(".RS 4\n");
            self.lines(text);
            self.0.push_str(".RE\n");
        }
    }

    pub fn finish(self) -> String {
        self.0
    }

    /// Text that keeps its line ends.
    fn lines(&mut self, text: &str) {
        for (at, line) in text.trim_matches('\n').lines().map(str::trim_end).enumerate() {
            if line.is_empty() {
                self.0.push_str(".sp\n");
                continue;
            } else if at > 0 {
                self.0.push_str(".br\n");
            }
            self.text_line(&escape(line));
        }
    }

    /// `\&` keeps a leading full stop from starting a request.
    fn text_line(&mut self, escaped: &str) {
        let guard = if escaped.starts_with(['.', ' ']) { "\\&" } else { "" };
        _ = writeln!(self.0, "{guard}{escaped}");
    }
}

/// One line of text, in ASCII. Characters that roff would read or restyle are given by name, so they can be copied.
fn escape(line: &str) -> String {
    let (line, mut escaped) = (line.replace(['\t', '\n'], " "), String::new());
    for (at, word) in visible(&line).split(' ').enumerate() {
        escaped.push_str(if at > 0 { " " } else { "" });
        let is_long = crate::text::Text::from(word).width() > LONGEST_WORD;
        for (at, character) in word.chars().enumerate() {
            escaped.push_str(if is_long && at > 0 { "\\:" } else { "" });
            match character {
                '\\' => escaped.push_str("\\(rs"),
                '"' => escaped.push_str("\\(dq"),
                '\'' => escaped.push_str("\\(aq"),
                '`' => escaped.push_str("\\(ga"),
                '^' => escaped.push_str("\\(ha"),
                '~' => escaped.push_str("\\(ti"),
                '-' => escaped.push_str("\\-"),
                ' '..='~' => escaped.push(character),
                _ => _ = write!(escaped, "\\[u{:04X}]", u32::from(character)),
            }
        }
    }
    escaped
}
