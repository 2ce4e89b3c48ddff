//! `!` and `^` references.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::line::Plain;

fn history() -> History {
    with_lines(Settings::default(), &["add 1 2", "greet big world", "show one 'two 2' # note"])
}

#[test]
fn each_reference_expands() {
    for (typed, expected) in [
        ("!!", "show one 'two 2' # note"),
        ("!1 3", "add 1 2 3"),
        ("!1x", "add 1 2x"),
        ("!-2", "greet big world"),
        ("!gr;!a&&!a|!a", "greet big world;add 1 2&&add 1 2|add 1 2"),
        ("!?big w? !1", "greet big world add 1 2"),
        ("!?1 2", "add 1 2"),
        ("say !$ >!$.txt", "say 'two 2' >'two 2'.txt"),
        ("a # !!\n!1", "a # !!\nadd 1 2"),
        ("^one^é", "show é 'two 2' # note"),
        ("^ # note^^ x", "show one 'two 2' x"),
    ] {
        assert_eq!(history().expand(typed, &Plain), Ok(Some(expected.into())), "{typed}");
    }
}

#[test]
fn quoted_escaped_and_inner_marks_stay() {
    let typed = [
        "a '!!'",
        r#"a "\" !!""#,
        r"a \!!",
        r"a\ !!",
        "a { { '}' } !! }",
        "a # !!",
        "hi! a!! x&!!",
        "a ! != !~ b",
        "^a",
    ];
    for line in typed {
        assert_eq!(history().expand(line, &Plain), Ok(None), "{line}");
    }
    assert_eq!(History::new(Settings::disabled()).expand("!!", &Plain), Ok(None));
}

#[test]
fn a_reference_to_nothing_is_named() {
    for typed in ["!0", "!4", "!-0", "!-4", "!99999999999999999999999", "!zip", "!?zip?"] {
        assert_eq!(history().expand(typed, &Plain), Err(format!("{typed}: not found in history")));
    }
    assert_eq!(history().expand("^zip^x", &Plain), Err("^zip: not found in the previous line".into()));
}

#[test]
fn the_result_is_limited() {
    let history = with_lines(Settings::default(), &[&"x".repeat(600_000)]);
    assert!(history.expand("!! !!", &Plain).unwrap_err().contains("1 MiB"));
}

#[test]
fn the_previous_line_is_this_shells_own() {
    let (_folder, path) = scratch();
    let history = with_lines(at(&path), &["mine"]);
    with_lines(at(&path), &["theirs"]);
    history.merge();
    assert_eq!(history.expand("!! !2", &Plain), Ok(Some("mine theirs".into())));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn an_expansion_changes_the_line(previous in r#"[a é'"\\{}#;&\n]{0,12}"#, typed in r#"[!?$^1a é'"\\{}#;&\n-]{0,12}"#) {
        if let Ok(Some(expanded)) = with_lines(Settings::default(), &[&previous]).expand(&typed, &Plain) {
            prop_assert_ne!(expanded, typed);
        }
    }
}
