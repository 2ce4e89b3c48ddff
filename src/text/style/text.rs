//! Text with styles: building it, and taking it apart.

use std::fmt;
use std::ops::{Add, Range};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Style;

/// A string whose characters have styles. It displays as plain text; [`Text::ansi`] renders it for a terminal.
///
/// Two texts are equal when their characters and styles are, however they were built.
/// A text serializes as a list of `[string, spec]` pairs.
///
/// ```
/// use moonshell::{ColorDepth, Style, Text};
///
/// let line = Text::styled("3", Style::parse("bold")) + " left";
/// assert_eq!(line.plain(), "3 left");
/// assert_eq!(line.ansi(ColorDepth::Ansi16), "\x1b[1m3\x1b[0m left");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Text {
    plain: String,
    /// Each span starts where the last one ends. None is empty, neighbours differ, and the unstyled tail has no
    /// span, so equal texts have equal fields.
    spans: Vec<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Span {
    end: usize,
    style: Style,
}

impl Text {
    /// A text in one style. Nothing in it is read as markup.
    pub fn styled(text: impl Into<String>, style: Style) -> Text {
        let plain = text.into();
        let unstyled = style.is_plain() || plain.is_empty();
        let spans = if unstyled { Vec::new() } else { vec![Span { end: plain.len(), style }] };
        Text { plain, spans }
    }

    /// The characters without their styles.
    pub fn plain(&self) -> &str {
        &self.plain
    }

    /// The characters in `range`, counted from 0. Whatever part of the range lies past the end is left out.
    pub fn slice(&self, range: Range<usize>) -> Text {
        let offset = |index| self.offset_of(index).unwrap_or(self.plain.len());
        self.byte_slice(offset(range.start)..offset(range.end))
    }

    /// The style of one character, counted from 0, or `None` past the end.
    pub fn style_at(&self, char_index: usize) -> Option<Style> {
        let offset = self.offset_of(char_index)?;
        self.runs_in(offset..self.plain.len()).next().map(|(_, style)| style)
    }

    /// The items with `separator` between them.
    pub fn join(separator: &Text, items: impl IntoIterator<Item = Text>) -> Text {
        let mut items = items.into_iter();
        let first = items.next().unwrap_or_default();
        items.fold(first, |joined, item| joined + separator + item)
    }

    /// By this name a serializer can tell a text from any other list of pairs.
    pub(crate) const SERDE_NAME: &str = "moonshell::Text";

    pub(crate) fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    pub(crate) fn push(&mut self, text: &str, style: Style) {
        let start = self.plain.len();
        self.plain.push_str(text);
        if style.is_plain() || text.is_empty() {
            return;
        }
        if self.spans.last().map_or(0, |last| last.end) < start {
            self.spans.push(Span { end: start, style: Style::default() });
        }
        let end = self.plain.len();
        match self.spans.last_mut() {
            Some(last) if last.style == style => last.end = end,
            _ => self.spans.push(Span { end, style }),
        }
    }

    pub(crate) fn push_str(&mut self, text: &str) {
        self.plain.push_str(text);
    }

    pub(crate) fn append(&mut self, other: &Text) {
        other.runs().for_each(|(run, style)| self.push(run, style));
    }

    /// The longest stretches of one style, in order. None is empty.
    ///
    /// ```
    /// use moonshell::{Style, Text};
    ///
    /// let bold = Style::parse("bold");
    /// assert!((Text::styled("3", bold) + " left").runs().eq([("3", bold), (" left", Style::default())]));
    /// ```
    pub fn runs(&self) -> impl Iterator<Item = (&str, Style)> {
        self.runs_in(0..self.plain.len())
    }

    /// Draws `style` over the given bytes. Ranges may overlap, come in any order, and cover part of a character,
    /// which then counts whole.
    pub(crate) fn restyle(&self, byte_ranges: &[Range<usize>], style: Style) -> Text {
        let mut ranges: Vec<_> = byte_ranges.iter().filter(|range| !range.is_empty()).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        let mut restyled = Text::default();
        for range in ranges {
            let done = restyled.plain.len();
            let start = self.plain.floor_char_boundary(range.start).max(done);
            let end = self.plain.ceil_char_boundary(range.end);
            self.runs_in(done..start).for_each(|(run, old)| restyled.push(run, old));
            self.runs_in(start..end).for_each(|(run, old)| restyled.push(run, old.overlay(style)));
        }
        self.runs_in(restyled.plain.len()..self.plain.len()).for_each(|(run, old)| restyled.push(run, old));
        restyled
    }

    pub(crate) fn into_plain(self) -> String {
        self.plain
    }

    /// The range must lie on character boundaries.
    pub(crate) fn byte_slice(&self, bytes: Range<usize>) -> Text {
        Text::from_runs(self.runs_in(bytes))
    }

    pub(crate) fn from_runs(runs: impl IntoIterator<Item = (impl AsRef<str>, Style)>) -> Text {
        let mut text = Text::default();
        runs.into_iter().for_each(|(run, style)| text.push(run.as_ref(), style));
        text
    }

    fn runs_in(&self, Range { mut start, end }: Range<usize>) -> impl Iterator<Item = (&str, Style)> {
        let first = self.spans.partition_point(|span| span.end <= start);
        let tail = Span { end, style: Style::default() };
        self.spans[first..].iter().copied().chain([tail]).map_while(move |span| {
            let run = start..span.end.min(end);
            start = run.end;
            (!run.is_empty()).then(|| (&self.plain[run], span.style))
        })
    }

    fn offset_of(&self, char_index: usize) -> Option<usize> {
        self.plain.char_indices().nth(char_index).map(|(offset, _)| offset)
    }
}

impl From<String> for Text {
    fn from(plain: String) -> Text {
        Text { plain, spans: Vec::new() }
    }
}

impl From<&str> for Text {
    fn from(plain: &str) -> Text {
        Text::from(plain.to_owned())
    }
}

impl Add<&Text> for Text {
    type Output = Text;

    fn add(mut self, other: &Text) -> Text {
        self.append(other);
        self
    }
}

impl<T: Into<Text>> Add<T> for Text {
    type Output = Text;

    fn add(self, other: T) -> Text {
        self + &other.into()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.plain)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Text")?;
        formatter.debug_list().entries(self.runs()).finish()
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(Self::SERDE_NAME, &self.runs().collect::<Vec<_>>())
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<(String, Style)>::deserialize(deserializer).map(Text::from_runs)
    }
}
