//! JLine and Jansi markup.

use super::*;

#[test]
fn the_outer_style_resumes() {
    assert_eq!(show(&marked("@{bold,red a @{blue b} c} d")), "<bold,fg:red|a ><bold,fg:blue|b><bold,fg:red| c> d");
}

#[test]
fn jansi_mixes_with_jline() {
    assert_eq!(show(&marked("@|red,italic {a}|@|@|BG_BLUE b|@")), "<italic,fg:red|{a}>|<bg:blue|b>");
    assert_eq!(show(&marked("@{bold a @|fg_red b|@}")), "<bold|a ><bold,fg:red|b>");
}

#[test]
fn escapes_drop_their_backslash() {
    assert_eq!(show(&marked(r"@\{x y} @{bold \} \\} C:\dir\")), r"@{x y} <bold|} \> C:\dir\");
}

#[test]
fn what_does_not_parse_stays() {
    for source in ["@{bold}", "@{}", "@{ x}", "@{bold open", "a } b |@", "@|red|@", "@|red open", "me@", "@{"] {
        assert_eq!(marked(source), Text::from(source));
    }
    assert_eq!(show(&marked("@{red open @{bold x}")), "@{red open <bold|x>");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| Text::markup(&format!("{}x{}", "@{bold ".repeat(depth), "}".repeat(depth)));
    assert_eq!(show(&nested(200).unwrap()), "<bold|x>");
    assert!(nested(201).unwrap_err().to_string().contains("200"));
}

#[test]
fn huge_unfinished_markup_stays() {
    for piece in ["@{", "@|", "@{a ", "@|a "] {
        let source = piece.repeat(100_000);
        assert!(marked(&source).plain() == source, "{piece}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn markup_loses_no_words(source in made_of(&["@{bold ", "@|red ", "}", "|@", "{", "@", "\\", " ", "é"], 30)) {
        prop_assert_eq!(marked(&source).plain().matches('é').count(), source.matches('é').count());
    }

    #[test]
    fn escaped_text_comes_back(text in made_of(&["@{bold ", "}", "{", "@", "\\", " ", "é"], 30)) {
        let escaped = text.replace('\\', r"\\").replace('{', r"\{").replace('}', r"\}");
        prop_assert_eq!(marked(&format!("@{{red {escaped}}}")), Text::styled(text, Style::parse("red")));
    }
}
