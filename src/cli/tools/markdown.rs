//! Writes Markdown in which the text that it is given stays text.

use crate::text::{visible, visible_lines};

#[derive(Default)]
pub(super) struct Markdown(Vec<String>);

impl Markdown {
    pub fn heading(&mut self, level: usize, text: &str) {
        self.0.push(format!("{} {}", "#".repeat(level.min(6)), escape(text)));
    }

    pub fn paragraph(&mut self, text: &str) {
        if !text.trim().is_empty() {
            self.0.push(text.trim().lines().map(escape).collect::<Vec<_>>().join("\n"));
        }
    }

    /// A label, and then words as code.
    pub fn words(&mut self, label: &str, words: &[String]) {
        if !words.is_empty() {
            self.0.push(format!("{label} {}", words.iter().map(|word| code(word)).collect::<Vec<_>>().join(", ")));
        }
    }

    pub fn block(&mut self, text: &str) {
        let fence = fence(text, 3);
        self.0.push(format!("{fence}text\n{}\n{fence}", visible_lines(text.trim_end())));
    }

    /// Names as code, each beside its description.
    pub fn table(&mut self, kind: &str, rows: impl IntoIterator<Item = (String, String)>) {
        let row = |(name, description): (String, String)| {
            let description: Vec<_> = description.lines().map(escape).collect();
            format!("\n| {} | {} |", code(&name).replace('|', "\\|"), description.join("<br>"))
        };
        let rows: String = rows.into_iter().map(row).collect();
        if !rows.is_empty() {
            self.0.push(format!("| {kind} | Description |\n|---|---|{rows}"));
        }
    }

    pub fn finish(self) -> String {
        self.0.join("\n\n") + "\n"
    }
}

/// One line of text. Its indent goes, since that would start a code block.
fn escape(line: &str) -> String {
    let (line, mut escaped) = (line.replace('\t', " "), String::new());
    let line = visible(line.trim());
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    for (at, character) in line.char_indices() {
        let ends_word = || line[at + 1..].is_empty() || line[at + 1..].starts_with(' ');
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => escaped.extend(['\\', character]),
            // These would start a list, or underline a heading.
            '-' | '+' | '=' if at == 0 => escaped.extend(['\\', character]),
            '.' | ')' if at > 0 && at == digits && ends_word() => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

fn code(text: &str) -> String {
    let (fence, gap) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{gap}{}{gap}{fence}", visible(text))
}

/// More backticks than any run of them in `text`.
fn fence(text: &str, fewest: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(fewest.max(longest + 1))
}
