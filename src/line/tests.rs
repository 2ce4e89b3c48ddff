use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn words(line: &str) -> Vec<String> {
    let chains = parse(line, &Plain).unwrap();
    assert_eq!(chains.len(), 1, "{line:?}");
    chains[0].first[0].words.iter().map(|word| word.text.clone()).collect()
}

fn gather(text: &str) -> Vec<gather::Gathered> {
    let mut gatherer = Gatherer::default();
    let mut lines: Vec<_> = text.split('\n').filter_map(|row| gatherer.push(row.to_owned(), &Plain)).collect();
    lines.extend(gatherer.finish(&Plain));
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
    let chains = parse(line, &Plain).unwrap();
    assert_eq!(chains.iter().map(Chain::to_string).collect::<Vec<_>>(), ["a | b && c x >> f || d", "e"]);
    assert_eq!((chains[0].first.len(), chains[0].job, chains[1].job), (2, true, false));
    assert_eq!(chains[0].rest.iter().map(|(join, _)| *join).collect::<Vec<_>>(), [Join::And, Join::Or]);
    assert_eq!(chains[0].rest[0].1[0].redirect, Some(Redirect { file: "f".into(), append: true }));
}

#[test]
fn tells_unfinished_from_wrong() {
    for line in ["a 'b", "a {b", "a |", "a && # note", "a >", "a \\"] {
        assert!(is_unfinished(line, &Plain), "{line:?}");
    }
    for line in ["| a", "a && ; b", "a > ; b", "a > b > c", "&", "> f", "&& 'a"] {
        assert!(parse(line, &Plain).is_err_and(|error| !error.is_unfinished()), "{line:?}");
    }
}

#[test]
fn an_empty_row_after_a_backslash_ends_the_line() {
    assert!(!is_unfinished("a \\\n", &Plain));
    let lines = gather("a \\\n\nb\\\n");
    assert!(matches!(&lines[..], [(_, Ok(_)), (_, Ok(_))]), "{lines:?}");
}

#[test]
fn the_caret_counts_columns() {
    let line = "first\n日本 \"x";
    let shown = parse(line, &Plain).unwrap_err().render(line);
    assert_eq!(shown, "syntax error: this quote is never closed\n  日本 \"x\n       ^");
}

#[test]
fn braces_nest_up_to_the_limit() {
    let nested = |depth: usize| "{".repeat(depth) + &"}".repeat(depth);
    assert_eq!(words(&nested(200)), [nested(200)]);
    assert!(parse(&nested(201), &Plain).unwrap_err().render("").contains("200 levels"));
}

#[test]
fn the_tail_of_an_overlong_line_never_runs() {
    let lines = gather(&format!("a '{}'\nb", "danger\n".repeat(200_000)));
    assert_eq!(lines.len(), 2);
    assert_eq!((&lines[0].1, lines[1].0.as_str()), (&Err(SyntaxError::too_long()), "b"));
}

/// `r` takes the rest of its row, and `q` all up to a semicolon.
#[derive(Clone)]
struct WithRaw;

impl Grammar for WithRaw {
    fn has_raw_text(&self) -> bool {
        true
    }

    fn expects(&self, words: &[Word], _: Option<&Word>) -> Expected {
        match words.first().map(|word| word.text.as_str()) {
            None => Expected::Word,
            Some("r") => Expected::Raw { terminator: None, may_be_empty: false },
            Some("q") => Expected::Raw {
                terminator: Some(Terminator { text: ";".into(), skips_comments: true }),
                may_be_empty: false,
            },
            Some(_) => Expected::OnlyWords,
        }
    }

    fn redirects(&self, _: &[Word]) -> bool {
        true
    }

    fn follow(&mut self, _: &[Word]) {}
}

fn written(chains: &[Chain]) -> Vec<String> {
    chains.iter().map(Chain::to_string).collect()
}

fn gather_raw(text: &str) -> Vec<Chain> {
    let mut gatherer = Gatherer::default();
    let mut lines: Vec<_> = text.split('\n').filter_map(|row| gatherer.push(row.to_owned(), &WithRaw)).collect();
    lines.extend(gatherer.finish(&WithRaw));
    lines.into_iter().flat_map(|(_, parsed)| parsed.unwrap()).collect()
}

#[test]
fn what_follows_a_terminator_is_shell_again() {
    let chains = parse("q a > ';'\nb; | c && q d; > f; q e; r g; h", &WithRaw).unwrap();
    assert_eq!(written(&chains), ["q a > ';'\nb; | c && q d; > f", "q e;", "r g; h"]);
}

#[test]
fn a_comment_in_sql_neither_ends_it_nor_opens_a_quote() {
    let statement = "q a /* b; */ c -- it's d;\ne;";
    assert_eq!(written(&gather_raw(&format!("{statement} f"))), [statement, "f"]);
}

#[test]
fn long_raw_text_is_gathered_whole() {
    let text = format!("q {}; q it's\n;' x; |\nb\nc", "a ';\n;' |\n".repeat(30_000));
    let chains = gather_raw(&text);
    assert_eq!(written(&chains[1..]), ["q it's\n;' x; | b", "c"]);
    assert_eq!(written(&chains), written(&parse(&text, &WithRaw).unwrap()));
}

const TRICKY: &str = "[a-c \n\r\t'\"\\\\;&|>#{}!é日\u{a0}-]{0,24}";

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), cases: 2000, failure_persistence: None, ..Config::default() })]

    #[test]
    fn parsing_never_panics(line in prop_oneof![TRICKY, any::<String>()]) {
        if let Err(error) = parse(&line, &Plain) {
            prop_assert!(error.render(&line).ends_with('^'));
        }
    }

    #[test]
    fn the_shortcut_for_plain_lines_agrees_with_the_lexer(line in prop_oneof![TRICKY, "[ -~]{0,8}", "[a! -]{0,12}"]) {
        prop_assert_eq!(parse(&line, &Plain), parser::parse_tokens(lex(&line, &Plain), true));
    }

    #[test]
    fn raw_text_is_what_was_typed(before in "(a[;|] ?)?", text in TRICKY) {
        let row = text.replace('\n', "");
        let chains = parse(&format!("{before}r {row}"), &WithRaw).unwrap();
        let words = &chains.last().unwrap().first.last().unwrap().words;
        prop_assert_eq!(words.get(1).map_or("", |word| &word.text), row.trim());
    }

    #[test]
    fn gathering_rows_agrees_with_parsing_raw_text_whole(text in "(q |r |[a \n\n'\"\\\\;&|>#{}]){0,16}") {
        if let Ok(whole) = parse(&format!("{text}\n"), &WithRaw) {
            prop_assert_eq!(written(&gather_raw(&text)), written(&whole));
        }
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
        if let Ok(whole) = parse(&format!("{text}\n"), &Plain) {
            let gathered = gather(&text).into_iter().flat_map(|(_, parsed)| firsts(parsed.unwrap()));
            prop_assert_eq!(gathered.collect::<Vec<_>>(), firsts(whole).collect::<Vec<_>>());
        }
    }
}
