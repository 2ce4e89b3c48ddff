//! The line: its grammar, and what is read from it against an app's declarations.

use std::sync::{Arc, LazyLock};

use crate::Shell;
use crate::command::{Target, Vocabulary, bind};
use crate::line::{self, Chain, Gatherer, Grammar, Plain, Stage, Token, Word};

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let builder = Shell::builder().source("app.lua", include_str!("app.lua")).allow_signals(false);
    let registry = builder.build().unwrap().engine.runtime.live().registry();
    let aliases = [("l", "login ann"), ("x", "a -v; y"), ("y", "m"), ("z", "'"), ("k", "q a"), ("w", "x; f")];
    let aliases = Arc::new(aliases.map(|(name, line)| (name.to_owned(), line.to_owned())).into());
    Vocabulary { module: registry.modules.get("m").cloned(), registry, aliases }
});

fn stages(chains: &[Chain]) -> impl Iterator<Item = &Stage> {
    chains.iter().flat_map(|chain| chain.first.iter().chain(chain.rest.iter().flat_map(|(_, pipeline)| pipeline)))
}

/// The words of each command, and its file.
fn meaning(chains: &[Chain]) -> Vec<Vec<&str>> {
    let words = stages(chains).map(|stage| {
        stage.words.iter().map(|word| &*word.text).chain(stage.redirect.as_ref().map(|redirect| &*redirect.file))
    });
    words.map(Iterator::collect).collect()
}

/// Lexes, parses, gathers and quotes.
pub fn line(line: &str) {
    read(line, &Plain);
    read(line, &VOCABULARY.clone().grammar());
    if let Ok(chains) = line::parse(line, &Plain) {
        let written: Vec<_> = chains.iter().map(Chain::to_string).collect();
        assert_eq!(meaning(&line::parse(&written.join("\n"), &Plain).unwrap()), meaning(&chains));
    }
    for spelling in [Some(line::quote(line).into_owned()), line::escape(line)].into_iter().flatten() {
        assert_eq!(meaning(&line::parse(&format!("{spelling} next"), &Plain).unwrap()), [[line, "next"]]);
    }
}

fn read(line: &str, grammar: &impl Grammar) {
    let mut end = 0;
    for token in line::lex(line, grammar).0 {
        let (Token::Word(Word { span, .. }) | Token::Operator(_, span) | Token::Comment(span)) = token;
        assert!(end <= span.start && !line[span.clone()].is_empty());
        end = span.end;
    }
    match line::parse(line, grammar) {
        Err(error) => assert!(!error.render(line).contains(|c: char| c.is_control() && c != '\n')),
        Ok(chains) => {
            let raw = stages(&chains).flat_map(|stage| &stage.words).filter(|word| word.raw.is_some());
            raw.for_each(|word| assert_eq!(word.text, line[word.span.clone()]));
        }
    }
    gather(&line.replace('\r', ""), grammar);
}

fn gather(text: &str, grammar: &impl Grammar) {
    let mut gatherer = Gatherer::default();
    let mut lines: Vec<_> = text.split('\n').filter_map(|row| gatherer.push(row.to_owned(), grammar)).collect();
    lines.extend(gatherer.finish(grammar));
    if let Ok(whole) = line::parse_row(text, grammar) {
        let gathered: Vec<_> = lines.into_iter().flat_map(|(_, parsed)| parsed.unwrap()).collect();
        assert_eq!(meaning(&gathered), meaning(&whole));
    }
}

/// Binds each command, highlights the line and hides its secrets.
pub fn binding(line: &str) {
    let vocabulary = &*VOCABULARY;
    let mut end = 0;
    for (span, _) in vocabulary.classify(line) {
        assert!(end <= span.start && line.get(span.clone()).is_some());
        end = span.end;
    }
    assert_eq!(vocabulary.redact(line).len(), line.len());
    assert!(vocabulary.raw_spans(line).into_iter().all(|(span, _)| line.get(span).is_some()));
    vocabulary.parameter_hint(line);
    vocabulary.has_unknown_command(line);
    for stage in stages(&line::parse(line, &vocabulary.clone().grammar()).unwrap_or_default()) {
        let reading = vocabulary.read(&stage.words);
        reading.bind_leniently(Default::default());
        match reading.target {
            Target::Unknown(at) => drop(vocabulary.explain_unknown(&reading, &stage.words[at].text)),
            _ => drop(bind(&reading, Default::default())),
        }
    }
}

/// Completes at every cursor. Each candidate has to parse back to its value.
pub fn completion(line: &str) {
    for cursor in 0..=line.len() {
        let completions = VOCABULARY.complete_without_scripts(line, cursor);
        let (before, _) = (&line[..completions.span.start], &line[completions.span]);
        for candidate in completions.candidates.iter().take(8) {
            let completed = format!("{before}{}", candidate.replacement);
            let Some(Token::Word(word)) = VOCABULARY.lex(&completed).0.pop() else { panic!("{completed:?}") };
            if word.raw.is_some() {
                continue;
            }
            let option = completed[word.span.start..].split_inclusive('=').next().filter(|_| before.ends_with('='));
            assert_eq!(word.text, option.unwrap_or_default().to_owned() + &candidate.value, "{completed:?}");
        }
    }
}
