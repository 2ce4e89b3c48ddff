use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn words(line: &str) -> Vec<String> {
    let chains = parse(line).unwrap();
    assert_eq!(chains.len(), 1, "{line:?}");
    chains[0].first[0].words.iter().map(|word| word.text.clone()).collect()
}

fn gather(text: &str) -> Vec<gather::Gathered> {
    let mut gatherer = Gatherer::default();
    let mut lines: Vec<_> = text.split('\n').filter_map(|row| gatherer.push(row.to_owned())).collect();
    lines.extend(gatherer.finish());
    lines
}

#[test]
fn splits_words() {
    for (line, expected) in [
        ("a\u{a0}b\u{3000}c\td", &["a", "b", "c", "d"][..]),
        (r#"a'b c'"d\"\\\n" """#, &[r#"ab cd"\\n"#, ""]),
        (r"C:\tmp\x \w+ \; \#a \{ end\", &[r"C:\tmp\x", r"\w+", ";", "#a", "{", r"end\"]),
        ("a\\\nb \\\r\n c", &["ab", "c"]),
        ("x=>y a&b c#d # note", &["x=>y", "a&b", "c#d"]),
        ("{a {'}'} ; b}.txt c{", &["{a {'}'} ; b}.txt", "c{"]),
    ] {
        assert_eq!(words(line), expected, "{line:?}");
    }
}

#[test]
fn binds_as_in_sh() {
    let line = ";a|b&&c >>f x||\nd & e;;";
    let chains = parse(line).unwrap();
    assert_eq!(chains.iter().map(Chain::to_string).collect::<Vec<_>>(), ["a | b && c x >> f || d", "e"]);
    assert_eq!((chains[0].first.len(), chains[0].job, chains[1].job), (2, true, false));
    assert_eq!(chains[0].rest.iter().map(|(join, _)| *join).collect::<Vec<_>>(), [Join::And, Join::Or]);
    assert_eq!(chains[0].rest[0].1[0].redirect, Some(Redirect { file: "f".into(), append: true }));
}

#[test]
fn tells_unfinished_from_wrong() {
    for line in ["a 'b", "a {b", "a |", "a && # note", "a >", "a \\"] {
        assert!(is_unfinished(line), "{line:?}");
    }
    for line in ["| a", "a && ; b", "a > ; b", "a > b > c", "&", "> f", "&& 'a"] {
        assert!(parse(line).is_err_and(|error| !error.is_unfinished()), "{line:?}");
    }
}

#[test]
fn an_empty_row_after_a_backslash_ends_the_line() {
    assert!(!is_unfinished("a \\\n"));
    let lines = gather("a \\\n\nb\\\n");
    assert!(matches!(&lines[..], [(_, Ok(_)), (_, Ok(_))]), "{lines:?}");
}

#[test]
fn the_caret_counts_columns() {
    let line = "first\n日本 \"x";
    let shown = parse(line).unwrap_err().render(line);
    assert_eq!(shown, "syntax error: this quote is never closed\n  日本 \"x\n       ^");
}

#[test]
fn braces_nest_up_to_the_limit() {
    let nested = |depth: usize| "{".repeat(depth) + &"}".repeat(depth);
    assert_eq!(words(&nested(200)), [nested(200)]);
    assert!(parse(&nested(201)).unwrap_err().render("").contains("200 levels"));
}

#[test]
fn the_tail_of_an_overlong_line_never_runs() {
    let lines = gather(&format!("a '{}'\nb", "danger\n".repeat(200_000)));
    assert_eq!(lines.len(), 2);
    assert_eq!((&lines[0].1, lines[1].0.as_str()), (&Err(SyntaxError::too_long()), "b"));
}

const TRICKY: &str = "[a-c \n\r\t'\"\\\\;&|>#{}!é日\u{a0}-]{0,24}";

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), cases: 2000, failure_persistence: None, ..Config::default() })]

    #[test]
    fn parsing_never_panics(line in prop_oneof![TRICKY, any::<String>()]) {
        if let Err(error) = parse(&line) {
            prop_assert!(error.render(&line).ends_with('^'));
        }
    }

    #[test]
    fn the_shortcut_for_plain_lines_agrees_with_the_lexer(line in prop_oneof![TRICKY, "[ -~]{0,8}", "[a! -]{0,12}"]) {
        prop_assert_eq!(parse(&line), parser::parse_tokens(&line));
    }

    #[test]
    fn a_quoted_word_parses_back(word in prop_oneof![TRICKY, any::<String>()]) {
        prop_assert_eq!(words(&quote(&word)), [word.as_str()]);
        if let Some(escaped) = escape(&word) {
            prop_assert_eq!(words(&escaped), [word]);
        }
    }

    #[test]
    fn gathering_rows_agrees_with_parsing_them_whole(text in TRICKY.prop_map(|text| text.replace('\r', ""))) {
        let firsts = |chains: Vec<Chain>| chains.into_iter().map(|chain| chain.first[0].words[0].text.clone());
        if let Ok(whole) = parse(&format!("{text}\n")) {
            let gathered = gather(&text).into_iter().flat_map(|(_, parsed)| firsts(parsed.unwrap()));
            prop_assert_eq!(gathered.collect::<Vec<_>>(), firsts(whole).collect::<Vec<_>>());
        }
    }
}
