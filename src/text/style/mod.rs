//! Styles, their colours and specs, and the [`Text`] that carries them.

mod color;
mod color_names;
mod depth;
mod patch;
mod spec;
mod text;
mod visible;

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use color::Color;
use color_names::color_name;
pub(super) use color_names::parse_color;
pub(crate) use depth::ColorChoice;
pub use depth::ColorDepth;
pub(super) use patch::{Layer, Patch};
pub(super) use spec::{parse as parse_spec, parse_attribute};
pub use text::Text;
pub(crate) use visible::{visible, visible_lines};

const BOLD: u8 = 1;
const FAINT: u8 = 1 << 1;
const ITALIC: u8 = 1 << 2;
const UNDERLINE: u8 = 1 << 3;
const BLINK: u8 = 1 << 4;
const INVERSE: u8 = 1 << 5;
const CONCEAL: u8 = 1 << 6;
const CROSSED_OUT: u8 = 1 << 7;

/// Each attribute's bit and its name in a spec.
pub(crate) const ATTRIBUTES: [(u8, &str); 8] = [
    (BOLD, "bold"),
    (FAINT, "faint"),
    (ITALIC, "italic"),
    (UNDERLINE, "underline"),
    (BLINK, "blink"),
    (INVERSE, "inverse"),
    (CONCEAL, "conceal"),
    (CROSSED_OUT, "crossed-out"),
];

/// How a piece of text looks. The default is the terminal's own look. It serializes as its spec.
///
/// ```
/// use moonshell::{Color, Style};
///
/// let style = Style::parse("bold,fg:red");
/// assert!(style.is_bold());
/// assert_eq!(style.foreground(), Some(Color::Indexed(1)));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Style {
    pub(crate) foreground: Option<Color>,
    pub(crate) background: Option<Color>,
    pub(crate) attributes: u8,
}

impl Style {
    /// Reads a comma-separated spec such as `"bold,fg:red,bg:#202020"`.
    ///
    /// Unknown items are ignored, and so are names such as `.ERROR`, which need a theme.
    pub fn parse(spec: &str) -> Style {
        spec::parse(spec, &mut |_| Patch::NOTHING).apply(Style::default())
    }

    /// The colour of the characters, unless it is the terminal's own.
    pub fn foreground(&self) -> Option<Color> {
        self.foreground
    }

    /// The colour behind the characters, unless it is the terminal's own.
    pub fn background(&self) -> Option<Color> {
        self.background
    }

    /// Whether the text is bold.
    pub fn is_bold(&self) -> bool {
        self.attributes & BOLD != 0
    }

    /// Whether the text is faint.
    pub fn is_faint(&self) -> bool {
        self.attributes & FAINT != 0
    }

    /// Whether the text is italic.
    pub fn is_italic(&self) -> bool {
        self.attributes & ITALIC != 0
    }

    /// Whether the text is underlined.
    pub fn is_underline(&self) -> bool {
        self.attributes & UNDERLINE != 0
    }

    /// Whether the text is blinking.
    pub fn is_blink(&self) -> bool {
        self.attributes & BLINK != 0
    }

    /// Whether the text is drawn with its colours swapped.
    pub fn is_inverse(&self) -> bool {
        self.attributes & INVERSE != 0
    }

    /// Whether the text is concealed.
    pub fn is_conceal(&self) -> bool {
        self.attributes & CONCEAL != 0
    }

    /// Whether the text is crossed out.
    pub fn is_crossed_out(&self) -> bool {
        self.attributes & CROSSED_OUT != 0
    }

    pub(crate) fn is_plain(&self) -> bool {
        *self == Style::default()
    }

    /// `inner` drawn over this style: its colours win, and the attributes add up.
    pub(crate) fn overlay(self, inner: Style) -> Style {
        Patch::from(inner).apply(self)
    }

    /// A spec that parses back to this style. It is empty for the default.
    pub(crate) fn spec(&self) -> String {
        let attributes = ATTRIBUTES.iter().filter(|(bit, _)| self.attributes & bit != 0);
        let mut items: Vec<String> = attributes.map(|(_, name)| name.to_string()).collect();
        for (layer, color) in [("fg", self.foreground), ("bg", self.background)] {
            items.extend(color.map(|color| format!("{layer}:{}", color_name(color))));
        }
        items.join(",")
    }
}

impl fmt::Debug for Style {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Style({})", self.spec())
    }
}

impl Serialize for Style {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.spec())
    }
}

impl<'de> Deserialize<'de> for Style {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Style::parse(&String::deserialize(deserializer)?))
    }
}
