//! Styled text to and from ANSI escape codes.

use std::fmt::Write;

use anstyle_parse::{DefaultCharAccumulator, Params, Parser, Perform};
use owo_colors::{AnsiColors, DynColors, Effect};

use super::layout::width;
use super::style::{Color, ColorDepth, Patch, Style, Text};

/// Keeps an absurd tab size from exhausting memory.
const MAX_TAB_SIZE: usize = 256;

/// `text` without its escape sequences.
pub(crate) fn strip_ansi(text: &str) -> String {
    Text::from_ansi(text).into_plain()
}

impl Text {
    /// Reads a program's coloured output. Colours and attributes become styles; other escape sequences are dropped.
    ///
    /// ```
    /// use moonshell::{Style, Text};
    ///
    /// assert_eq!(Text::from_ansi("\x1b[31mno\x1b[0m"), Text::styled("no", Style::parse("red")));
    /// ```
    pub fn from_ansi(ansi: &str) -> Text {
        if !ansi.contains('\x1b') {
            return Text::from(ansi);
        }
        let mut reader = Reader::default();
        let mut parser = Parser::<DefaultCharAccumulator>::new();
        ansi.bytes().for_each(|byte| parser.advance(&mut reader, byte));
        reader.text
    }

    /// Like `from_ansi`, and turns tabs into spaces, with a stop every `tabs` columns.
    pub(crate) fn from_ansi_tabs(ansi: &str, tabs: Option<usize>) -> Text {
        let text = Text::from_ansi(ansi);
        match tabs {
            None | Some(0) => text,
            Some(size) => text.expand_tabs(size.min(MAX_TAB_SIZE)),
        }
    }

    /// Renders the text for a terminal of the given depth. Each line closes its own styles, so it can be shown alone.
    pub fn ansi(&self, depth: ColorDepth) -> String {
        if depth == ColorDepth::None {
            return self.plain().to_owned();
        }
        let mut ansi = String::with_capacity(self.plain().len());
        for (run, style) in self.runs() {
            if style.is_plain() {
                ansi.push_str(run);
                continue;
            }
            let style = to_owo(style, depth);
            for line in run.split_inclusive('\n') {
                let content = line.trim_end_matches(['\r', '\n']);
                if !content.is_empty() {
                    // Writing to a string cannot fail.
                    let _ = write!(ansi, "{}", style.style(content));
                }
                ansi.push_str(&line[content.len()..]);
            }
        }
        ansi
    }

    pub(super) fn expand_tabs(&self, size: usize) -> Text {
        let mut expanded = Text::default();
        let mut column = 0;
        for (run, style) in self.runs() {
            for piece in run.split_inclusive(['\t', '\n', '\r']) {
                let content = piece.strip_suffix('\t').unwrap_or(piece);
                expanded.push(content, style);
                column = if piece.ends_with(['\n', '\r']) { 0 } else { column + width(content) };
                if piece.ends_with('\t') {
                    expanded.push(&" ".repeat(size - column % size), style);
                    column = 0;
                }
            }
        }
        expanded
    }
}

/// Reads output that comes in pieces, which may end inside a character or an escape sequence.
#[derive(Default)]
pub(crate) struct AnsiReader {
    parser: Parser<DefaultCharAccumulator>,
    reader: Reader,
    after_return: bool,
}

impl AnsiReader {
    /// A carriage return ends a line, and other control characters than line feeds and tabs are spelled out.
    pub fn read(&mut self, piece: &[u8]) -> Text {
        for &byte in piece {
            let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
            match byte {
                b'\n' | b'\r' if after_return => {}
                b'\r' => self.parser.advance(&mut self.reader, b'\n'),
                _ => self.parser.advance(&mut self.reader, byte),
            }
        }
        std::mem::take(&mut self.reader.text).visible_lines()
    }
}

#[derive(Default)]
struct Reader {
    text: Text,
    style: Style,
}

impl Perform for Reader {
    fn print(&mut self, character: char) {
        self.text.push(character.encode_utf8(&mut [0; 4]), self.style);
    }

    fn execute(&mut self, byte: u8) {
        // Any other byte is the rest of a character that a broken sequence cut into.
        if byte.is_ascii() {
            self.print(char::from(byte));
        }
    }

    fn csi_dispatch(&mut self, parameters: &Params, intermediates: &[u8], overflowed: bool, action: u8) {
        if action == b'm' && intermediates.is_empty() && !overflowed {
            self.style = Patch::from_sgr(parameters.iter()).apply(self.style);
        }
    }
}

fn to_owo(style: Style, depth: ColorDepth) -> owo_colors::Style {
    let effects = [
        (style.is_bold(), Effect::Bold),
        (style.is_faint(), Effect::Dimmed),
        (style.is_italic(), Effect::Italic),
        (style.is_underline(), Effect::Underline),
        (style.is_blink(), Effect::Blink),
        (style.is_inverse(), Effect::Reversed),
        (style.is_conceal(), Effect::Hidden),
        (style.is_crossed_out(), Effect::Strikethrough),
    ];
    let mut owo = owo_colors::Style::new();
    for (_, effect) in effects.into_iter().filter(|(on, _)| *on) {
        owo = owo.effect(effect);
    }
    if let Some(color) = style.foreground() {
        owo = owo.color(to_owo_color(color.reduce(depth)));
    }
    if let Some(color) = style.background() {
        owo = owo.on_color(to_owo_color(color.reduce(depth)));
    }
    owo
}

fn to_owo_color(color: Color) -> DynColors {
    use AnsiColors::*;
    const BASIC: [AnsiColors; 8] = [Black, Red, Green, Yellow, Blue, Magenta, Cyan, White];
    const BRIGHT: [AnsiColors; 8] =
        [BrightBlack, BrightRed, BrightGreen, BrightYellow, BrightBlue, BrightMagenta, BrightCyan, BrightWhite];
    match color {
        Color::Indexed(index @ ..8) => DynColors::Ansi(BASIC[usize::from(index)]),
        Color::Indexed(index @ 8..16) => DynColors::Ansi(BRIGHT[usize::from(index - 8)]),
        Color::Indexed(index) => DynColors::Xterm(index.into()),
        Color::Rgb(red, green, blue) => DynColors::Rgb(red, green, blue),
    }
}
