//! Table layout.

use super::*;
use crate::text::{Cell, Theme, table};

fn laid_out(header: &[&str], rows: &[&[&str]], width: usize) -> String {
    let cell = |text: &&str| Cell { text: Text::from(*text), numeric: text.parse::<f64>().is_ok() };
    let header = (!header.is_empty()).then(|| header.iter().copied().map(Text::from).collect());
    show(&table(header, rows.iter().map(|row| row.iter().map(cell).collect()).collect(), width, &Theme::default()))
}

#[test]
fn numbers_and_wide_characters_align() {
    let text = laid_out(&["city", "n", "note"], &[&["東京都", "1400", "a\x1b"], &["Rome", "3", ""], &["Oslo"]], 0);
    assert_eq!(text, "city       n  note\n東京都  1400  a^[\nRome       3\nOslo\n");
}

#[test]
fn the_header_takes_the_theme_style() {
    let mut theme = Theme::default();
    theme.set("HEADER", "bold");
    assert_eq!(
        show(&table(Some(vec!["a".into(), marked("@{red b}")]), vec![], 0, &theme)),
        "<bold|a>  <bold,fg:red|b>\n"
    );
    assert!(table(None, vec![], 80, &theme).is_empty());
}

#[test]
fn the_widest_columns_shrink() {
    let row: &[&str] = &["the first is whole", "a long description", "1234567890123456", "another long one"];
    assert_eq!(laid_out(&[], &[row], 66), "the first is whole  a long descr…  1234567890123456  another long…\n");
    assert_eq!(laid_out(&[], &[row], 52), "the first is whole  a long descri…  1234567890123456\n");
    assert_eq!(laid_out(&[], &[row], 10), "the first is whole\n");
}

#[test]
fn a_huge_cell_is_whole_and_pads_no_other_row() {
    let huge = "x".repeat(5000);
    assert_eq!(laid_out(&[], &[&[&huge, "a"], &["y", "b"]], 0), format!("{huge}  a\ny  b\n"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_row_fits(
        rows in prop::collection::vec(prop::collection::vec((any_text(), any::<bool>()), 0..5), 0..4),
        width in 1..40usize,
    ) {
        let count = rows.len();
        let first_column = rows.iter().filter_map(|row| row.first()).map(|(text, _)| text.visible_within(width).width());
        let widest = first_column.fold(width, usize::max);
        let cells = |row: Vec<_>| row.into_iter().map(|(text, numeric)| Cell { text, numeric }).collect();
        let lines = table(None, rows.into_iter().map(cells).collect(), width, &Theme::default()).lines();
        prop_assert_eq!(lines.len(), count);
        prop_assert!(lines.iter().all(|line| line.width() <= widest && !line.plain().ends_with(' ')));
    }
}
