//! Colours, and their nearest match on a terminal that has fewer.

use super::depth::ColorDepth;

/// A foreground or background colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Color {
    /// An entry of the terminal's palette: 0 to 7 are the basic colours, 8 to 15 their bright forms.
    Indexed(u8),
    /// Red, green and blue.
    Rgb(u8, u8, u8),
}

/// Palette entries 16 to 231 form a cube with these levels on each axis; the rest are greys.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
const FIRST_CUBE: u8 = 16;
const FIRST_GREY: u8 = 232;

impl Color {
    /// The nearest colour that a terminal of this depth can show.
    pub(crate) fn reduce(self, depth: ColorDepth) -> Color {
        match (self, depth) {
            (Color::Indexed(..16), _) | (Color::Indexed(_), ColorDepth::Ansi256) | (_, ColorDepth::TrueColor) => self,
            (_, ColorDepth::Ansi256) => Color::Indexed(nearest_of_256(self.rgb())),
            _ => Color::Indexed(nearest_of_16(self.rgb())),
        }
    }

    /// Red, green and blue, taking the first sixteen entries to be xterm's.
    ///
    /// ```
    /// assert_eq!(moonshell::Color::Indexed(208).rgb(), [255, 135, 0]);
    /// ```
    pub fn rgb(self) -> [u8; 3] {
        match self {
            Color::Rgb(red, green, blue) => [red, green, blue],
            Color::Indexed(7) => [192; 3],
            Color::Indexed(8) => [128; 3],
            Color::Indexed(index @ ..FIRST_CUBE) => {
                let level = if index < 8 { 128 } else { 255 };
                [1, 2, 4].map(|bit| if index & bit == 0 { 0 } else { level })
            }
            Color::Indexed(index @ FIRST_CUBE..FIRST_GREY) => {
                [36, 6, 1].map(|step| CUBE_LEVELS[usize::from((index - FIRST_CUBE) / step % 6)])
            }
            Color::Indexed(index) => [8 + 10 * (index - FIRST_GREY); 3],
        }
    }
}

/// Leaves out the first sixteen entries, which users redefine.
fn nearest_of_256(rgb: [u8; 3]) -> u8 {
    let [red, green, blue] = rgb.map(|value| if value < 48 { 0 } else { (value.saturating_sub(35) / 40).max(1) });
    let cube = FIRST_CUBE + 36 * red + 6 * green + blue;
    let mean = rgb.iter().map(|&value| u16::from(value)).sum::<u16>() / 3;
    let grey = FIRST_GREY + (mean.saturating_sub(3) / 10).min(23) as u8;
    let distance = |index| -> u32 {
        Color::Indexed(index).rgb().iter().zip(rgb).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    if distance(grey) < distance(cube) { grey } else { cube }
}

/// Goes by hue, because by distance every pastel is grey.
fn nearest_of_16([red, green, blue]: [u8; 3]) -> u8 {
    let (low, high) = (red.min(green).min(blue), red.max(green).max(blue));
    if high - low < 32 {
        return match high {
            ..64 => 0,
            64..160 => 8,
            160..224 => 7,
            224.. => 15,
        };
    }
    let lit = |value| u8::from(value > low.midpoint(high));
    lit(red) + 2 * lit(green) + 4 * lit(blue) + if high > 224 { 8 } else { 0 }
}
