//! Candidates as each shell's script reads them: one a line, as data that the shell never evaluates.

use super::dialect::{Dialect, continue_in_bash};
use crate::command::Candidate;
use crate::text::{visible, width};

/// bash's `COMP_TYPE` when it only lists the candidates.
const LISTING: &str = "63";

pub(super) struct Offer {
    /// The whole word, as the program would receive it.
    word: String,
    /// The same without a leading `--name=`.
    value: String,
    description: String,
    /// No space should follow it.
    partial: bool,
}

impl Offer {
    /// A word with a control character would break the reply's lines, and reach the terminal as it is.
    pub fn new(option: &str, Candidate { value, description, partial, .. }: Candidate) -> Option<Self> {
        let description = visible(description.lines().next().unwrap_or_default()).into_owned();
        let is_plain = !value.is_empty() && visible(&value) == value;
        is_plain.then(|| Self { word: format!("{option}{value}"), value, description, partial })
    }
}

/// Each offer's value beside its description, in two columns.
fn listing(offers: &[Offer]) -> impl Iterator<Item = String> {
    let described = offers.iter().filter(|offer| !offer.description.is_empty());
    let column = described.map(|offer| width(&offer.value)).max().unwrap_or(0);
    offers.iter().map(move |Offer { value, description, .. }| match description.is_empty() {
        true => value.clone(),
        false => format!("{value}{}  -- {description}", " ".repeat(column - width(value))),
    })
}

/// `space` or `nospace`, and then what takes the place of `replaced`.
///
/// That is only the end of the word: what follows an open quote, a `=` or a `:`. bash inserts the reply as it is, so
/// the quoting is done here.
pub(super) fn bash(offers: &[Offer], command: &str, replaced: &str, kind: &str) -> String {
    let kept = Dialect::Posix.split(command.strip_suffix(replaced).unwrap_or(command));
    let insertion = |offer: &Offer| {
        let rest: String = offer.word.chars().skip(kept.current.chars().count()).collect();
        let mut typed = match rest.strip_prefix('~').filter(|_| replaced.starts_with('~')) {
            Some(path) => format!("~{}", continue_in_bash(path, kept.quote)),
            None => continue_in_bash(&rest, kept.quote),
        };
        // readline takes a quote at either end for the word's own, and so drops the opening one or adds no closing one.
        if let Some(quote) = kept.quote.filter(|quote| typed.starts_with(*quote)) {
            typed.insert(0, quote);
        }
        typed.extend(kept.quote.filter(|quote| typed.ends_with(*quote)));
        typed
    };
    let spacing = if offers.iter().any(|offer| offer.partial) { "nospace" } else { "space" };
    let lines: Vec<_> =
        if kind == LISTING { listing(offers).collect() } else { offers.iter().map(insertion).collect() };
    lines.iter().fold(format!("{spacing}\n"), |reply, line| reply + line + "\n")
}

/// Three lines for each: `space` or `nospace`, the word, and how to list it.
pub(super) fn zsh(offers: &[Offer]) -> String {
    let lines = |(offer, shown): (&Offer, String)| {
        format!("{}\n{}\n{shown}\n", if offer.partial { "nospace" } else { "space" }, offer.word)
    };
    offers.iter().zip(listing(offers)).map(lines).collect()
}

pub(super) fn fish(offers: &[Offer]) -> String {
    offers.iter().map(|offer| format!("{}\t{}\n", offer.word, offer.description)).collect()
}
