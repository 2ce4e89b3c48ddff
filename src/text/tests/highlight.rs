//! Syntax files and highlighting.

use super::*;
use crate::text::{Syntax, Theme};

const THEME: &str = r#"
KEYWORD red
NUMBER blue
STRING green
VARIABLE cyan
COMMENT faint
DOC_COMMENT italic
TODO bold
MARK ,yellow
+TRAIL MARK: "\s+$" \n TODO: "!"
$BLOCK_COMMENT COMMENT \n DOC_COMMENT: startWith=/** \n TODO: "TODO"
"#;

fn highlighted(rules: &str, code: &str) -> String {
    let (syntax, warnings) = Syntax::parse(rules, "s", &Theme::parse(THEME, "t").0);
    assert_eq!(warnings, [""; 0]);
    show(&syntax.highlight(code))
}

#[test]
fn a_later_rule_replaces_an_earlier_one() {
    let rules = "syntax \"x\" \"x$\"\nicolor bold,red \"\\<if\\>\" \"[[:digit:]]+\"\ncolor blue \"#.*\"";
    assert_eq!(highlighted(rules, "IF iffy 12 # if\r\n"), "<bold,fg:red|IF> iffy <bold,fg:red|12> <fg:blue|# if>\r\n");
}

#[test]
fn tokens_and_mixins_come_from_the_theme() {
    let rules = "~KEYWORD: \"if.*\"\n+TRAIL";
    assert_eq!(highlighted(rules, "! If x "), "<bold|!> <fg:red|If x><fg:red,bg:yellow| >");
}

#[test]
fn start_and_end_span_lines() {
    let rules = r#"color red start="/\*" end="\*/""#;
    assert_eq!(
        highlighted(rules, "a /*/ b */ c /* d\n\ne */ f"),
        "a <fg:red|/*/ b */> c <fg:red|/* d>\n\n<fg:red|e */> f"
    );
    assert_eq!(highlighted(r#"color red start="^-" end="^$""#, "-a\nb\n\nc"), "<fg:red|-a>\n<fg:red|b>\n\nc");
}

#[test]
fn posix_patterns_are_translated() {
    for (pattern, code, expected) in [
        (r#""([^"\]|\\.)*""#, r#"a "b\"c" d"#, r#"a <bold|"b\"c"> d"#),
        ("(a))", "aa)", "a<bold|a)>"),
        ("[][]", "a[]", "a<bold|[]>"),
        ("[^]a]", "a]b", "a]<bold|b>"),
        ("[&&~~+--]+", "a&~,-", "a<bold|&~,->"),
        ("a{,2}b|x{", "aaab x{", "a<bold|aab> <bold|x{>"),
        (r"[:digit:][\t\d]", "1\t a", "<bold|1\t> a"),
        (r"\Q*+\E\p{Lu}", "*+É", "<bold|*+É>"),
    ] {
        assert_eq!(highlighted(&format!("color bold \"{pattern}\""), code), expected, "{pattern}");
    }
}

#[test]
fn parsers_keep_comments_and_strings_apart() {
    let rules = "NUMBER: \"[0-9]\"\n$LINE_COMMENT: \"//\"\n$BLOCK_COMMENT: \"/*, */\"\n$BALANCED_DELIMITERS: \"\", '\"";
    assert_eq!(highlighted(rules, r#"'1\'//' 2 // "3"#), r#"<fg:green|'1\'//'> <fg:blue|2> <faint|// "3>"#);
    assert_eq!(highlighted(rules, "/** a\nTODO */ /*'*/"), "<italic|/** a>\n<bold|TODO><italic| */> <faint|/*'*/>");
}

#[test]
fn the_builtin_syntaxes_highlight() {
    let [lua, json] = ["lua", "json"].map(|name| Syntax::builtin(name).unwrap());
    assert_eq!(
        highlighted(json, r#"{"k" : "v", "n": -1.5e3}"#),
        r#"{<fg:cyan|"k"> : <fg:green|"v">, <fg:cyan|"n">: <fg:blue|-1.5e3>}"#
    );
    assert_eq!(
        highlighted(lua, "local x1 = [[it's\\]] .. 0xFF --[[ if\n]] end -- 1"),
        "<fg:red|local> x1 = <fg:green|[[it's\\]]> .. <fg:blue|0xFF> <faint|--[[ if>\n<faint|]]> <fg:red|end> <faint|-- 1>"
    );
    for source in [lua, json] {
        assert_eq!(Syntax::parse(source, "builtin", &Theme::builtin("dark").unwrap()).1, [""; 0]);
    }
    assert_eq!(Syntax::builtin("cobol"), None);
}

#[test]
fn a_bad_rule_warns_and_the_rest_works() {
    let rules = r#"color red "(" "a"
        color red start="b"
        color red "open
        NOSUCH: "c"
        +NOSUCH
        $BLOCK_COMMENT: "/*"
        colour red "d""#;
    let (syntax, warnings) = Syntax::parse(rules, "s", &Theme::default());
    assert_eq!(
        warnings,
        [
            "s:1: cannot read the pattern \"(\": unclosed group",
            "s:2: `start=` needs an `end=` after it",
            "s:3: the pattern \"open has no closing quote",
            "s:4: the theme has no token `NOSUCH`",
            "s:5: the theme has no `+NOSUCH`",
            "s:6: `$BLOCK_COMMENT` needs a start and an end",
            "s:7: `colour` is not a rule; expected `color`, `icolor` or a TOKEN",
        ]
    );
    assert_eq!(show(&syntax.highlight("abcd")), "<fg:red|a>bcd");
}

const RULE_PIECES: &[&str] = &[
    "\ncolor red \"",
    "\ncolor blue start=\"",
    "\" end=\"",
    "\"",
    "\"\n$BALANCED_DELIMITERS: \"é, a b\"",
    "\"\n$LINE_COMMENT: ",
    "é",
    "a*",
    "^",
    "$",
    "|",
    "\\",
    "\\<",
    "[",
    "]",
    "{",
];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn highlighting_changes_no_character(
        rules in made_of(RULE_PIECES, 30),
        code in made_of(&["a", "b", "é", " ", "\\", "\n", "\r\n", "\""], 30),
    ) {
        let rules = format!("color red start=\"a*\" end=\"b*\"\ncolor bold \"é?\"\n{rules}");
        let text = Syntax::parse(&rules, "s", &Theme::default()).0.highlight(&code);
        prop_assert_eq!(text.plain(), code);
    }
}
