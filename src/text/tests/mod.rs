//! Tests of the text layer, and what they share.

mod ansi;
mod decoding;
mod highlight;
mod layout;
mod markup;
mod styled;
mod table;
mod theme;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Color, Style, Text};

fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Writes each styled run as `<spec|text>`.
fn show(text: &Text) -> String {
    let show_run = |(run, style): (&str, Style)| match style.is_plain() {
        true => run.to_owned(),
        false => format!("<{}|{run}>", style.spec()),
    };
    text.runs().map(show_run).collect()
}

fn marked(source: &str) -> Text {
    Text::markup(source).unwrap()
}

/// Strings made of the given pieces, which reach the interesting cases far more often than random characters do.
fn made_of(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(pieces), 0..most).prop_map(|pieces| pieces.concat())
}

fn any_style() -> impl Strategy<Value = Style> {
    let rgb = any::<[u8; 3]>().prop_map(|[red, green, blue]| Color::Rgb(red, green, blue));
    let color = prop::option::of(prop_oneof![any::<u8>().prop_map(Color::Indexed), rgb]);
    let styled = (color.clone(), color, any::<u8>());
    let styled = styled.prop_map(|(foreground, background, attributes)| Style { foreground, background, attributes });
    prop_oneof![Just(Style::default()), Just(Style::parse("bold")), styled]
}

/// One line of narrow, wide and combining characters in several styles.
fn any_text() -> impl Strategy<Value = Text> {
    let run = made_of(&["a", "word", " ", "  ", "日本", "e\u{301}", "🎉", "👩‍👩‍👧"], 6);
    prop::collection::vec((run, any_style()), 0..6).prop_map(Text::from_runs)
}
