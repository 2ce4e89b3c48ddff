//! Files and streams in the encodings that people save.

use std::io::ErrorKind;

use super::*;
use crate::text::encoding::Decoded;
use crate::text::{InputLine, LineDecoder, Unread, decode, read_text};

/// `text` in every Unicode encoding that is recognised.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut all: Vec<Vec<u8>> = Vec::new();
    for text in [text, &marked] {
        all.push(text.into());
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    all.push(marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect());
    all.push(marked.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect());
    all
}

fn taken(bytes: &[u8], chunk: usize, limit: usize) -> Vec<InputLine> {
    let (mut unread, mut chunks, mut lines, mut is_all) = (Unread::default(), bytes.chunks(chunk), Vec::new(), false);
    loop {
        match unread.take_line(is_all, limit) {
            Some(Some(line)) => lines.push(line.content),
            Some(None) => return lines,
            None => is_all = chunks.next().map(|chunk| unread.push(chunk)).is_none(),
        }
    }
}

/// Both ways of reading lines must agree.
fn streamed(bytes: &[u8], chunk: usize, limit: usize) -> Vec<InputLine> {
    let lines = decoded_on_arrival(bytes, chunk, limit);
    assert_eq!(taken(bytes, chunk, limit), lines);
    lines
}

fn decoded_on_arrival(bytes: &[u8], chunk: usize, limit: usize) -> Vec<InputLine> {
    let (mut decoder, mut lines) = (LineDecoder::new(limit), Vec::new());
    bytes.chunks(chunk).for_each(|chunk| decoder.feed(chunk, &mut lines));
    decoder.finish(&mut lines);
    lines
}

fn line(text: &str) -> InputLine {
    InputLine::Text(text.to_owned())
}

#[test]
fn only_the_lines_that_are_not_utf8_are_guessed() {
    let bytes = b"caf\xe9 \x80\r\ncaf\xc3\xa9";
    assert_eq!(decode(bytes), Decoded { text: "café €\ncafé".into(), guessed: true });
    assert_eq!(streamed(bytes, 1, 99), [InputLine::Guessed("café €".into()), line("café")]);
}

#[test]
fn stray_controls_are_data() {
    assert_eq!(decode(b"a\0b\rc\n").text, "a\0b\rc\n");
    assert_eq!(streamed(b"a\0b\rc\n", 99, 99), [line("a\0b\rc")]);
}

#[test]
fn a_cut_character_is_replaced() {
    assert_eq!(decode(b"\xff\xfea\0b").text, "a\u{fffd}");
    assert_eq!(streamed(b"\xff\xfe\0\0a\0\0\0b", 3, 99), [line("a\u{fffd}")]);
}

#[test]
fn a_short_line_does_not_wait() {
    for (bytes, text) in [(&b"\n"[..], ""), (b"x\n", "x"), (b"go\r", "go"), (b"\xff\xfex\0\n\0", "x")] {
        let mut lines = Vec::new();
        LineDecoder::new(9).feed(bytes, &mut lines);
        assert_eq!(lines, [line(text)]);
    }
}

#[test]
fn a_long_line_is_refused_once_and_before_it_ends() {
    for chunk in [1, 3, 99] {
        let lines = streamed(b"1234\r\n12345\n123456789\nok\n12345", chunk, 4);
        assert_eq!(lines, [line("1234"), InputLine::TooLong, InputLine::TooLong, line("ok"), InputLine::TooLong]);
    }
    let (mut decoder, mut lines) = (LineDecoder::new(4), Vec::new());
    (0..100).for_each(|_| decoder.feed(b"endless", &mut lines));
    assert_eq!(lines, [InputLine::TooLong]);
}

#[test]
fn a_file_has_a_size_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), b"\xef\xbb\xbfa\r\n").unwrap();
    assert_eq!(read_text(file.path()).unwrap().text, "a\n");
    file.as_file().set_len((16 << 20) + 1).unwrap();
    let error = read_text(file.path()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FileTooLarge);
    assert!(error.to_string().contains("16 MiB"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_encoding_and_line_end_reads_the_same(
        rest in made_of(&["a", " ", "é", "日", "🎉", "\n"], 20),
        line_end in prop::sample::select(&["\n", "\r\n", "\r"][..]),
        chunk in 1..20usize,
    ) {
        let text = format!("go{rest}");
        for bytes in encodings(&text.replace('\n', line_end)) {
            prop_assert_eq!(decode(&bytes), Decoded { text: text.clone(), guessed: false });
            prop_assert_eq!(streamed(&bytes, chunk, 999), text.lines().map(line).collect::<Vec<_>>());
        }
    }

    #[test]
    fn any_bytes_give_lines_without_line_feeds(bytes in prop::collection::vec(prop::sample::select(&b"\0\n\ra\xff\xfe\xd8"[..]), 0..30)) {
        prop_assert!(!(bytes.is_ascii() && decode(&bytes).guessed));
        for line in [decoded_on_arrival(&bytes, 3, 8), taken(&bytes, 3, 8)].concat() {
            prop_assert!(!matches!(line, InputLine::Text(text) | InputLine::Guessed(text) if text.contains('\n')));
        }
    }
}
