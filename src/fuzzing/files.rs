//! Files as bytes: their encodings, and the history.

use crate::history::{History, Settings};
use crate::store::AliasFile;
use crate::text::{self, InputLine, LineDecoder};

fn lines_of(bytes: &[u8], piece: usize, limit: usize) -> Vec<InputLine> {
    let (mut decoder, mut lines) = (LineDecoder::new(limit), Vec::new());
    bytes.chunks(piece).for_each(|piece| decoder.feed(piece, &mut lines));
    decoder.finish(&mut lines);
    lines
}

/// Decodes bytes whole and as a stream. A text has to read the same in each encoding, however the stream is cut.
pub fn decoding(bytes: &[u8]) {
    let piece = 1 + bytes.len() % 7;
    text::decode(bytes);
    for line in lines_of(bytes, piece, 16) {
        assert!(!matches!(line, InputLine::Text(line) if line.len() > 16 || line.contains('\n')));
    }
    let text = String::from_utf8_lossy(bytes).replace(['\r', '\0'], "");
    let expected: Vec<_> = text.lines().map(|line| InputLine::Text(line.to_owned())).collect();
    for line_end in ["\n", "\r\n", "\r"] {
        let marked = format!("\u{feff}{}", text.replace('\n', line_end));
        let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let utf32 = marked.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect();
        for saved in [utf16, utf32, marked.into_bytes()] {
            assert_eq!(text::decode(&saved).text, text);
            assert_eq!(lines_of(&saved, piece, usize::MAX), expected);
        }
    }
}

/// Reads a file as history and as aliases, which must survive being saved, and expands its last line.
pub fn history(bytes: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let lines = |history: &History| history.entries().into_iter().map(|entry| entry.line).collect::<Vec<_>>();
    let load = || History::new(Settings { file: Some(path.clone()), ..Settings::default() });
    let typed = String::from_utf8_lossy(bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default());

    std::fs::write(&path, bytes).unwrap();
    let history = History::new(Settings { timestamps: bytes.len().is_multiple_of(2), ..Settings::default() });
    history.read(&path).unwrap();
    assert_eq!(lines(&load()), lines(&history));
    drop((history.expand(&typed, &crate::line::Plain), history.hint(&typed)));
    history.add(&typed);
    history.write(&path).unwrap();
    assert_eq!(lines(&load()), lines(&history));

    std::fs::write(&path, bytes).unwrap();
    let file = AliasFile::new(&path);
    let (mut aliases, _) = file.load().unwrap();
    if file.set(&typed, &typed).is_ok() {
        aliases.insert(typed.to_string(), typed.to_string());
    }
    assert_eq!(file.load().unwrap().0, aliases);
}
