//! A change to a style, as a spec or an SGR escape describes one.

use super::color::Color;
use super::{BLINK, BOLD, CONCEAL, CROSSED_OUT, FAINT, INVERSE, ITALIC, Style, UNDERLINE};

/// Any series of changes folds into one patch, so a named style is worked out once however often it is used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    /// `None` keeps the colour; `Some(None)` returns to the terminal's own.
    foreground: Option<Option<Color>>,
    background: Option<Option<Color>>,
    /// Attributes become `(old & keep) ^ flip`.
    keep: u8,
    flip: u8,
}

/// Which of a style's two colours is meant.
#[derive(Clone, Copy)]
pub(crate) enum Layer {
    Foreground,
    Background,
}

impl Patch {
    pub(crate) const NOTHING: Patch = Patch { foreground: None, background: None, keep: u8::MAX, flip: 0 };
    pub(super) const RESET: Patch = Patch { foreground: Some(None), background: Some(None), keep: 0, flip: 0 };

    pub(crate) fn set(attributes: u8) -> Patch {
        Patch { keep: !attributes, flip: attributes, ..Patch::NOTHING }
    }

    pub(crate) fn clear(attributes: u8) -> Patch {
        Patch { keep: !attributes, ..Patch::NOTHING }
    }

    pub(super) fn toggle(attributes: u8) -> Patch {
        Patch { flip: attributes, ..Patch::NOTHING }
    }

    pub(crate) fn color(layer: Layer, color: Option<Color>) -> Patch {
        match layer {
            Layer::Foreground => Patch { foreground: Some(color), ..Patch::NOTHING },
            Layer::Background => Patch { background: Some(color), ..Patch::NOTHING },
        }
    }

    pub(crate) fn then(self, next: Patch) -> Patch {
        Patch {
            foreground: next.foreground.or(self.foreground),
            background: next.background.or(self.background),
            keep: self.keep & next.keep,
            flip: (self.flip & next.keep) ^ next.flip,
        }
    }

    pub(crate) fn apply(self, style: Style) -> Style {
        Style {
            foreground: self.foreground.unwrap_or(style.foreground),
            background: self.background.unwrap_or(style.background),
            attributes: (style.attributes & self.keep) ^ self.flip,
        }
    }

    /// Reads the parameters of an SGR escape. Each is a number followed by its colon-separated parts.
    pub(crate) fn from_sgr<'a>(mut parameters: impl Iterator<Item = &'a [u16]>) -> Patch {
        let mut patch = Patch::NOTHING;
        while let Some(parameter) = parameters.next() {
            let change = match *parameter {
                [4, 0] => Patch::clear(UNDERLINE),
                [code @ (38 | 48 | 58), ref parts @ ..] => {
                    let color = match *parts {
                        [] => extended_color(parameters.by_ref().flatten().copied()),
                        [2, _color_space, red, green, blue] => extended_color([2, red, green, blue].into_iter()),
                        _ => extended_color(parts.iter().copied()),
                    };
                    match (code, color) {
                        (38, Some(_)) => Patch::color(Layer::Foreground, color),
                        (48, Some(_)) => Patch::color(Layer::Background, color),
                        _ => Patch::NOTHING,
                    }
                }
                [code, ..] => u8::try_from(code).map_or(Patch::NOTHING, from_code),
                [] => Patch::NOTHING,
            };
            patch = patch.then(change);
        }
        patch
    }
}

/// The patch that draws `style` over another.
impl From<Style> for Patch {
    fn from(style: Style) -> Patch {
        let (foreground, background) = (style.foreground.map(Some), style.background.map(Some));
        Patch { foreground, background, ..Patch::set(style.attributes) }
    }
}

fn extended_color(mut numbers: impl Iterator<Item = u16>) -> Option<Color> {
    let mut next = || u8::try_from(numbers.next()?).ok();
    match next()? {
        5 => next().map(Color::Indexed),
        2 => {
            let (red, green, blue) = (next(), next(), next());
            Some(Color::Rgb(red?, green?, blue?))
        }
        _ => None,
    }
}

fn from_code(code: u8) -> Patch {
    let indexed = |layer, index| Patch::color(layer, Some(Color::Indexed(index)));
    match code {
        0 => Patch::RESET,
        1 => Patch::set(BOLD),
        2 => Patch::set(FAINT),
        3 => Patch::set(ITALIC),
        4 | 21 => Patch::set(UNDERLINE),
        5 | 6 => Patch::set(BLINK),
        7 => Patch::set(INVERSE),
        8 => Patch::set(CONCEAL),
        9 => Patch::set(CROSSED_OUT),
        22 => Patch::clear(BOLD | FAINT),
        23 => Patch::clear(ITALIC),
        24 => Patch::clear(UNDERLINE),
        25 => Patch::clear(BLINK),
        27 => Patch::clear(INVERSE),
        28 => Patch::clear(CONCEAL),
        29 => Patch::clear(CROSSED_OUT),
        30..=37 => indexed(Layer::Foreground, code - 30),
        39 => Patch::color(Layer::Foreground, None),
        40..=47 => indexed(Layer::Background, code - 40),
        49 => Patch::color(Layer::Background, None),
        90..=97 => indexed(Layer::Foreground, code - 90 + 8),
        100..=107 => indexed(Layer::Background, code - 100 + 8),
        _ => Patch::NOTHING,
    }
}
