//! Lines, word wrap and truncation.

use super::*;

fn wrapped(source: &str, width: usize, indent: usize) -> Vec<String> {
    marked(source).wrap(width, indent).iter().map(show).collect()
}

#[test]
fn lines_keep_their_styles() {
    let lines: Vec<_> = marked("@{bold a\r\n\nb}c\n").lines().iter().map(show).collect();
    assert_eq!(lines, ["<bold|a>", "", "<bold|b>c"]);
}

#[test]
fn wrapping_keeps_styles_and_line_breaks() {
    assert_eq!(wrapped("one @{bold two three}\n\nfour", 7, 0), ["one <bold|two>", "<bold|three>", "", "four"]);
    assert_eq!(wrapped("one two\nthree", 0, 4), ["one two", "three"]);
    assert_eq!(wrapped("", 10, 0), [""]);
}

#[test]
fn continued_rows_are_indented() {
    assert_eq!(wrapped("add  sums all the numbers", 17, 5), ["add  sums all the", "     numbers"]);
    assert_eq!(wrapped("  sums all the numbers", 14, 0), ["  sums all the", "  numbers"]);
    assert_eq!(wrapped("sums all the numbers", 12, 40), ["sums all the", "  numbers"]);
}

#[test]
fn long_words_and_wide_text_break() {
    assert_eq!(wrapped("a abcdefg", 4, 0), ["a", "abcd", "efg"]);
    assert_eq!(wrapped("a 日本語です", 5, 0), ["a 日", "本語", "です"]);
    assert_eq!(wrapped("日本", 1, 0), ["日", "本"]);
}

#[test]
fn truncation_marks_the_cut() {
    let text = marked("@{bold 日本語}");
    assert_eq!(
        [6, 5, 4, 1, 0].map(|width| show(&text.truncate(width))),
        ["<bold|日本語>", "<bold|日本…>", "<bold|日…>", "<bold|…>", ""]
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn wrapping_fits_and_loses_only_spaces(text in any_text(), width in 2..30usize, indent in 0..30usize) {
        let rows = text.wrap(width, indent);
        prop_assert!(rows.iter().all(|row| row.width() <= width));
        prop_assert_eq!(Text::join(&Text::default(), rows).plain().replace(' ', ""), text.plain().replace(' ', ""));
    }

    #[test]
    fn truncation_fits(text in any_text(), width in 0..30usize) {
        prop_assert!(text.truncate(width).width() <= width);
    }
}
