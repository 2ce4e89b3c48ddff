//! Styles and styled text as values.

use super::*;
use crate::text::{visible, visible_lines, width};

#[test]
fn specs_name_colours_in_every_form() {
    for (spec, canonical) in [
        ("BOLD, CrossedOut", "bold,crossed-out"),
        ("hidden", "conceal"),
        ("red", "fg:red"),
        ("f:!g,b:k", "fg:bright-green,bg:black"),
        ("fg:~orange1,bg:~grey93", "fg:214,bg:255"),
        ("fg:208,bg:#F80", "fg:208,bg:#ff8800"),
        ("fg-rgb:x010203,bg-rgb:~grey3", "fg:#010203,bg:#080808"),
        ("1;31;48;2;1;2;3", "bold,fg:red,bg:#010203"),
        ("bold,red,default,italic", "italic"),
        ("red,fg:default,inverse,inverse-neg", ""),
        ("nosuch,fg:256,fg:#12345,fg:,:,38;5;999,b,bold", "bold"),
        (".none:-nosuch:-blue", "fg:blue"),
        ("bold:-blue", "bold"),
    ] {
        assert_eq!(Style::parse(spec).spec(), canonical, "{spec}");
    }
}

#[test]
fn slices_count_characters() {
    let text = marked("@{bold 日本} go");
    assert_eq!(show(&text.slice(1..4)), "<bold|本> g");
    assert_eq!(show(&text.slice(4..usize::MAX)), "o");
    assert!(text.slice(9..12).is_empty());
    assert_eq!([1, 2, 5].map(|index| text.style_at(index)), [Some(Style::parse("bold")), Some(Style::default()), None]);
}

#[test]
fn joining_keeps_styles() {
    let joined = Text::join(&marked("@{faint ,}"), ["a".into(), Text::default(), marked("@{red b}")]);
    assert_eq!(show(&joined), "a<faint|,,><fg:red|b>");
    assert_eq!(format!("{joined:>5}"), " a,,b");
}

#[test]
fn restyle_overlays_any_ranges() {
    let text = marked("@{bold a日}bcd").restyle(&[5..99, 2..3, 2..2, 5..6, 200..300], Style::parse("red"));
    assert_eq!(show(&text), "<bold|a><bold,fg:red|日>b<fg:red|cd>");
}

#[test]
fn width_counts_graphemes() {
    for (text, columns) in
        [("日本", 4), ("e\u{301}", 1), ("👩‍👩‍👧", 2), ("❤️", 2), ("🇯🇵", 2), ("é\x07", 1), ("a\nbcd\n", 3)]
    {
        assert_eq!(width(text), columns, "{text}");
    }
}

#[test]
fn controls_are_spelled_out() {
    assert_eq!(visible("\x1b[1m\n\x7f\u{9b}\u{202e}é"), "^[[1m^J^?<U+009B><U+202E>é");
    assert_eq!(visible_lines("a\tb\r\n"), "a\tb^M\n");
    assert_eq!(show(&marked("@{bold \0}").visible()), "<bold|^@>");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_spec_parses_back(style in any_style()) {
        prop_assert_eq!(Style::parse(&style.spec()), style);
    }

    #[test]
    fn cutting_and_joining_gives_an_equal_text(text in any_text(), cut in 0..40usize) {
        prop_assert_eq!(text.slice(0..cut) + text.slice(cut..usize::MAX), text);
    }

    #[test]
    fn serde_gives_an_equal_text(text in any_text()) {
        prop_assert_eq!(serde_json::from_str::<Text>(&serde_json::to_string(&text).unwrap()).unwrap(), text);
    }

    #[test]
    fn restyling_keeps_the_characters(text in any_text(), ends in prop::collection::vec((0..60usize, 0..60usize), 0..5)) {
        let ranges: Vec<_> = ends.into_iter().map(|(start, end)| start..end).collect();
        let restyled = text.restyle(&ranges, Style::parse("red"));
        prop_assert_eq!(restyled.plain(), text.plain());
    }
}
