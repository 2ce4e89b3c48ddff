//! Styled text: markup, ANSI codes, themes and syntax files.

use std::sync::LazyLock;

use super::halves;
use crate::text::{self, Cell, ColorDepth, Syntax, Text, Theme};

static DARK: LazyLock<Theme> = LazyLock::new(|| Theme::builtin("dark").unwrap());

/// Renders and lays out `text`, and reads it back from ANSI and from JSON.
fn show(text: &Text) {
    let shown = text.visible_lines();
    for depth in [ColorDepth::Ansi16, ColorDepth::Ansi256, ColorDepth::TrueColor] {
        assert_eq!(Text::from_ansi(&shown.ansi(depth)).plain(), shown.plain());
    }
    assert_eq!(&serde_json::from_str::<Text>(&serde_json::to_string(text).unwrap()).unwrap(), text);
    let width = 1 + text.plain().len() % 16;
    let ink = |text: &Text| text.plain().replace(char::is_whitespace, "");
    assert_eq!(text.wrap(width, 3).iter().map(ink).collect::<String>(), ink(text));
    assert!(text.visible().truncate(width).width() <= width);
    let cells = || text.lines().into_iter().take(4).map(|text| Cell { text, numeric: width.is_multiple_of(2) });
    text::table(None, vec![cells().collect(), cells().skip(1).collect()], width, &DARK);
}

/// Reads markup. With its marks escaped, the same source is plain text.
pub fn markup(source: &str) {
    Text::markup(source).iter().for_each(show);
    let escaped = source.replace('\\', r"\\").replace('{', r"\{").replace('}', r"\}");
    assert!(source.contains("@|") || Text::markup(&escaped) == Ok(Text::from(source)));
}

/// Reads a program's output, of which no escape may be left.
pub fn ansi(source: &str) {
    let text = Text::from_ansi_tabs(source, Some(4));
    assert!(!text.plain().contains(['\x1b', '\t']));
    show(&text);
}

/// Reads a theme file, and then markup that uses it.
pub fn theme(input: &str) {
    let (file, markup) = halves(input);
    let (mut theme, warnings) = Theme::parse(file, "theme");
    assert!(!warnings.concat().contains(char::is_control));
    for (name, spec) in markup.lines().filter_map(|line| line.split_once('=')) {
        theme.set(name, spec);
    }
    for word in file.split_whitespace() {
        theme.style(word);
    }
    drop(text::markup(markup, &theme));
}

/// Reads a file as a theme and as a syntax, and highlights some code, whose characters must stay as they are.
pub fn syntax(input: &str) {
    let (file, code) = halves(input);
    for theme in [&*DARK, &Theme::parse(file, "theme").0] {
        let (syntax, warnings) = Syntax::parse(file, "syntax", theme);
        assert!(!warnings.concat().contains(char::is_control));
        assert_eq!(syntax.highlight(code).plain(), code);
    }
}
