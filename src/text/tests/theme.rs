//! Named styles and theme files.

use super::*;
use crate::text::Theme;

fn theme_of(specs: &[(&str, &str)]) -> Theme {
    let mut theme = Theme::default();
    specs.iter().for_each(|(name, spec)| theme.set(name, spec));
    theme
}

#[test]
fn the_builtin_themes_are_sound_and_define_the_same_tokens() {
    let sources =
        [include_str!("../../../lua/themes/dark.nanorctheme"), include_str!("../../../lua/themes/light.nanorctheme")];
    let names = sources.map(|source| {
        assert_eq!(Theme::parse(source, "builtin").1, [""; 0]);
        source.lines().skip(1).filter_map(|line| line.split(' ').next()).collect::<Vec<_>>()
    });
    assert_eq!(names[0], names[1]);
    let [dark, light] = ["dark", "light"].map(|name| Theme::builtin(name).unwrap());
    assert_ne!(dark.style("STRING"), light.style("STRING"));
    assert!(Theme::builtin("sepia").is_none());
}

#[test]
fn names_refer_to_each_other_in_any_order() {
    let mut theme = theme_of(&[("alert", ".base,underline"), ("base", ".none:-red"), ("calm", "fg:default")]);
    assert_eq!(theme.style("alert").spec(), "underline,fg:red");
    assert_eq!(theme.resolve("bold,.alert,.calm").spec(), "bold,underline");
    theme.set("base", "blue");
    assert_eq!(theme.style("alert").spec(), "underline,fg:blue");
    assert!(theme.style("none").is_plain());
}

#[test]
fn cycles_and_long_chains_end() {
    let mut theme = theme_of(&[("a", ".b,bold"), ("b", ".a,.b,red")]);
    for link in 0..10_000 {
        theme.set(&format!("n{link}"), &format!(".n{0},.n{0},italic", link + 1));
    }
    assert_eq!(theme.style("a").spec(), "bold,fg:red");
    assert_eq!(theme.style("n0").spec(), "italic");
}

#[test]
fn a_file_lists_foreground_then_background() {
    for (list, spec) in [
        ("lightred,bold,sky", "bold,fg:bright-red,bg:111"),
        ("italic,,green", "italic,bg:green"),
        ("default,17", "bg:17"),
        ("x102030, #abc", "fg:#102030,bg:#aabbcc"),
        ("RED", "fg:red"),
        ("LATER", "fg:blue"),
    ] {
        let (theme, warnings) = Theme::parse(&format!("# note\n  NUMBER\t{list}\nLATER blue"), "t");
        assert_eq!((theme.style("NUMBER").spec(), warnings), (spec.to_owned(), vec![]), "{list}");
    }
}

#[test]
fn a_bad_line_warns_and_the_rest_works() {
    let (theme, warnings) = Theme::parse("A\n\nB bold,re\x1bd,blue\nC red,red,red\n<p> red\nD green", "t");
    assert_eq!(
        warnings,
        [
            "t:1: `A` has no style",
            "t:3: `re^[d` is neither a colour nor an attribute",
            "t:4: `red` is a third colour; a style has two",
            "t:5: `<p>` is not a token name",
        ]
    );
    assert_eq!(theme.resolve(".B,.D").spec(), "bold,fg:green,bg:blue");
}

#[test]
fn a_theme_survives_serde() {
    let mut theme = Theme::builtin("light").unwrap();
    theme.set("alert", ".ERROR,underline");
    let copy: Theme = serde_json::from_str(&serde_json::to_string(&theme).unwrap()).unwrap();
    assert_eq!(copy.style("alert"), Style::parse("bold,underline,fg:160"));
    assert_eq!(copy.rules, theme.rules);
}
