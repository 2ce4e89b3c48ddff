//! Escape codes in and out, and the choice of colour depth.

use super::*;
use crate::text::{ColorChoice, ColorDepth, strip_ansi};

#[test]
fn colours_are_reduced() {
    let text = marked("@{fg:#ff8700 x}");
    assert_eq!(text.ansi(ColorDepth::TrueColor), "\x1b[38;2;255;135;0mx\x1b[0m");
    assert_eq!(text.ansi(ColorDepth::Ansi256), "\x1b[38;5;208mx\x1b[0m");
    assert_eq!(text.ansi(ColorDepth::Ansi16), "\x1b[93mx\x1b[0m");
    assert_eq!(text.ansi(ColorDepth::None), "x");
    assert_eq!(marked("@{fg:245,bg:28 x}").ansi(ColorDepth::Ansi16), "\x1b[90;42mx\x1b[0m");
}

#[test]
fn palette_colours_survive_a_trip_through_rgb() {
    for index in 16..=255 {
        let [red, green, blue] = Color::Indexed(index).rgb();
        assert_eq!(Color::Rgb(red, green, blue).reduce(ColorDepth::Ansi256), Color::Indexed(index));
    }
}

#[test]
fn each_line_closes_its_styles() {
    assert_eq!(marked("@{bold a\r\n\nb}").ansi(ColorDepth::Ansi16), "\x1b[1ma\x1b[0m\r\n\n\x1b[1mb\x1b[0m");
}

#[test]
fn only_sgr_codes_become_styles() {
    let ansi = "\x1b[2J\x1b]8;;file:///é\x1b\\\x1b[1;38:2::1:2:3ma\x1b[22;39;58;5;1;4:3mb\x1b[m\x1b[>4;1m\tc\n\x1b[3";
    assert_eq!(show(&Text::from_ansi(ansi)), "<bold,fg:#010203|a><underline|b>\tc\n");
    assert_eq!(strip_ansi(ansi), "ab\tc\n");
}

#[test]
fn tabs_expand_to_stops() {
    assert_eq!(Text::from_ansi_tabs("\x1b[1m日\x1b[mx\ty\t\n\tz", Some(4)).plain(), "日x y   \n    z");
    assert_eq!(Text::from_ansi_tabs("\t", Some(0)).plain(), "\t");
    assert_eq!(Text::from_ansi_tabs("\t", Some(usize::MAX)).width(), 256);
}

#[test]
fn depth_follows_the_choice_then_the_environment() {
    use ColorChoice::{Always, Auto, Never};
    for (choice, is_terminal, variables, depth) in [
        (Auto, true, "TERM=xterm", ColorDepth::Ansi16),
        (Auto, true, "TERM=xterm-256color NO_COLOR=", ColorDepth::Ansi256),
        (Auto, true, "TERM=xterm COLORTERM=truecolor", ColorDepth::TrueColor),
        (Auto, true, "TERM=dumb", ColorDepth::None),
        (Auto, false, "TERM=xterm CLICOLOR_FORCE=0", ColorDepth::None),
        (Auto, false, "CLICOLOR_FORCE=1", ColorDepth::Ansi16),
        (Auto, true, "CLICOLOR_FORCE=1 NO_COLOR=1", ColorDepth::None),
        (Always, false, "NO_COLOR=1 TERM=dumb", ColorDepth::Ansi16),
        (Never, true, "CLICOLOR_FORCE=1", ColorDepth::None),
    ] {
        let variable = |name: &str| {
            let mut pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|(key, _)| *key == name).map_or("", |(_, value)| value).to_owned()
        };
        assert_eq!(ColorDepth::detect_in(choice, is_terminal, variable), depth, "{variables}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn rendered_text_reads_back(text in any_text()) {
        prop_assert_eq!(Text::from_ansi(&text.ansi(ColorDepth::TrueColor)), text);
    }

    #[test]
    fn no_escape_survives_stripping(ansi in made_of(&["\x1b", "[", "]", "P", "38", ";", ":", "m", "\x07", "Ü", "日"], 80)) {
        prop_assert!(!strip_ansi(&ansi).contains('\x1b'));
    }
}
