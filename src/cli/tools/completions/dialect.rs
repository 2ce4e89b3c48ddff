//! The quoting of the user's own shell: reading a half-typed command, and writing a word. Nothing is expanded.

#[derive(Clone, Copy, PartialEq)]
pub(in crate::cli::tools) enum Dialect {
    /// bash and zsh.
    Posix,
    Fish,
}

/// A command up to the cursor.
#[derive(Default)]
pub(super) struct Typed {
    pub before: Vec<String>,
    /// The word at the cursor, which may be empty.
    pub current: String,
    /// The quote that is open at the cursor.
    pub quote: Option<char>,
}

impl Dialect {
    pub(super) fn split(self, command: &str) -> Typed {
        let (mut typed, mut in_word, mut characters) = (Typed::default(), false, command.chars().peekable());
        while let Some(character) = characters.next() {
            match (typed.quote, character) {
                (None, ' ' | '\t' | '\n') => {
                    typed.before.extend(std::mem::take(&mut in_word).then(|| std::mem::take(&mut typed.current)));
                    continue;
                }
                (None, '\\') if characters.next_if_eq(&'\n').is_some() => continue,
                (None, '\\') => typed.current.extend(characters.next()),
                (None, '\'' | '"') => typed.quote = Some(character),
                (Some(quote), '\\') => {
                    typed.current.push(characters.next_if(|next| self.escapes(quote, *next)).unwrap_or('\\'))
                }
                (Some(quote), _) if character == quote => typed.quote = None,
                _ => typed.current.push(character),
            }
            in_word = true;
        }
        typed
    }

    /// Whether a backslash escapes `character` between these quotes.
    fn escapes(self, quote: char, character: char) -> bool {
        match (self, quote) {
            (Self::Posix, '\'') => false,
            (Self::Fish, '\'') => matches!(character, '\\' | '\''),
            (Self::Posix, _) => matches!(character, '\\' | '"' | '$' | '`'),
            (Self::Fish, _) => matches!(character, '\\' | '"' | '$'),
        }
    }

    /// A whole word, in quotes if it needs them.
    pub fn quote(self, word: &str) -> String {
        match self {
            _ if !word.is_empty() && word.chars().all(is_plain) => word.to_owned(),
            Self::Posix => format!("'{}'", continue_in_bash(word, Some('\''))),
            Self::Fish => format!("'{}'", word.replace('\\', "\\\\").replace('\'', "\\'")),
        }
    }
}

fn is_plain(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '.' | '/' | '+')
}

/// `text` as it has to be typed where `quote` is open, which it leaves open.
pub(super) fn continue_in_bash(text: &str, quote: Option<char>) -> String {
    let mut typed = String::new();
    for character in text.chars() {
        match (quote, character) {
            (Some('\''), '\'') => typed.push_str("'\\''"),
            // Between double quotes a `!` expands history, and a backslash before it would stay.
            (Some('"'), '!') => typed.push_str("\"\\!\""),
            (Some('"'), '\\' | '"' | '$' | '`') => typed.extend(['\\', character]),
            (None, _) if character.is_ascii() && !is_plain(character) && !":=,@%".contains(character) => {
                typed.extend(['\\', character])
            }
            _ => typed.push(character),
        }
    }
    typed
}
