//! Decoding the bytes of terminals that the end-to-end tests do not imitate.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::decode::decode;
use super::{Input, Report};
use crate::link::{Key, RawEvent};

fn decoded(bytes: &[u8]) -> Vec<Input> {
    let (mut bytes, mut inputs) = (bytes.iter().copied(), Vec::new());
    while let Some(first) = bytes.next() {
        inputs.extend(decode(first, |_| bytes.next()));
    }
    inputs
}

fn keys(names: &str) -> Vec<Input> {
    names.split(' ').map(|name| Input::Key(name.parse().unwrap())).collect()
}

#[test]
fn each_dialect_names_the_same_keys() {
    assert_eq!(decoded(b"\x1b[H\x1bOH\x1b[1~\x1b[7~"), keys("home home home home"));
    assert_eq!(decoded(b"\x1bOP\x1b[11~\x1b[[A\x1b[15;2~"), keys("f1 f1 f1 shift-f5"));
    assert_eq!(decoded(b"\x00\x08\x7f\x1b\x7f\x1bO"), keys("ctrl-space backspace backspace alt-backspace alt-O"));
}

#[test]
fn a_broken_character_costs_no_other_key() {
    assert_eq!(decoded(b"a\xff\xe9\rb"), keys("a enter b"));
}

#[test]
fn old_mouse_reports_are_understood() {
    let release = RawEvent::Mouse { x: 1, y: 2, button: "none".into(), action: "release".into() };
    assert_eq!(decoded(b"\x1b[M#!\""), [Input::Pointer(release)]);
}

#[test]
fn colours_come_in_any_number_of_digits() {
    let orange = Input::Report(Report::Background(255, 136, 0));
    assert_eq!(decoded(b"\x1b]11;rgb:f/88/0000\x07\x1b]11;rgba:ffff/8888/0/f\x1b\\"), [orange.clone(), orange]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_give_keys_whose_names_parse_back(
        bytes in prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(&b"\x1b\x1b[]O<;~12M"[..])], 0..80)
    ) {
        for input in decoded(&bytes) {
            if let Input::Key(key) = input {
                prop_assert_eq!(key.to_string().parse::<Key>(), Ok(key));
            }
        }
    }
}
