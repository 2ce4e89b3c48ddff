//! Filters, numbering, look-ups and mirrors.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::history::Mark;

#[test]
fn filters_drop_and_trim() {
    let typed = ["a", "a ", " b", "", "\t", "login x --now", "login", "ls?", "lsx", "c\\  "];
    let ignore = vec!["login * --*w".into(), "ls?".into()];
    assert_eq!(lines(&with_lines(Settings { ignore, ..Settings::default() }, &typed)), ["a", "login", "lsx", "c\\ "]);
    let off = Settings { ignore_space: false, ignore_duplicates: false, reduce_blanks: false, ..Settings::default() };
    assert_eq!(lines(&with_lines(off, &["a", "a", " b ", ""])), ["a", "a", " b "]);
    assert_eq!(with_lines(Settings::disabled(), &["a"]).count(), 0);
}

#[test]
fn entries_keep_their_numbers() {
    let history = with_lines(Settings { size: 2, ..Settings::default() }, &["a", "b", "c"]);
    assert_eq!(history.entries().iter().map(|entry| entry.index).collect::<Vec<_>>(), [2, 3]);
    assert_eq!((history.count(), history.len(), history.line_at(0)), (3, 2, Some("b".into())));
    history.configure(Settings { size: 1, ..Settings::default() });
    assert_eq!((history.count(), lines(&history)), (3, vec!["c".into()]));
}

#[test]
fn search_goes_both_ways_from_its_start() {
    let history = with_lines(Settings::default(), &["add 1", "é add", "other"]);
    assert_eq!(history.search("add", usize::MAX, true, false), Some((1, 3, "é add".into())));
    assert_eq!(history.search("add", 2, true, true), Some((0, 0, "add 1".into())));
    assert_eq!(history.search("add", 1, false, false), Some((1, 3, "é add".into())));
    assert_eq!(history.search("add", 2, false, false), None);
}

#[test]
fn a_mirror_follows_additions_gaps_and_purges() {
    let (history, mirror) = (with_lines(Settings { size: 2, ..Settings::default() }, &["a"]), History::mirror());
    let mut mark = Mark::default();
    let mut follow = |expect_reset| {
        let changes = history.changes_since(&mut mark).unwrap();
        assert_eq!(changes.reset, expect_reset);
        mirror.apply(serde_json::from_str(&serde_json::to_string(&changes).unwrap()).unwrap());
        assert_eq!(mirror.entries(), history.entries());
        assert_eq!(history.changes_since(&mut mark), None);
    };
    follow(true);
    history.add("b");
    follow(false);
    ["c", "d", "e"].into_iter().for_each(|line| history.add(line));
    follow(true);
    history.purge().unwrap();
    follow(true);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_hint_is_the_newest_longer_line(typed in prop::collection::vec("[abé\n]{1,4}", 0..60), prefix in "[abé]{1,2}") {
        let history = History::new(Settings { size: 20, ..Settings::default() });
        typed.iter().for_each(|line| history.add(line));
        let rests = lines(&history).into_iter().rev().filter_map(|line| line.strip_prefix(&prefix).map(String::from));
        prop_assert_eq!(history.hint(&prefix), { rests }.find(|rest| !rest.is_empty() && !rest.contains('\n')));
    }
}
