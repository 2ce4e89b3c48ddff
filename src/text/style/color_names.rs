//! The ways to write a colour: basic, xterm and nano names, palette numbers and hexadecimal.

use super::color::Color;

const BASIC: [(&str, &str); 8] = [
    ("black", "k"),
    ("red", "r"),
    ("green", "g"),
    ("yellow", "y"),
    ("blue", "b"),
    ("magenta", "m"),
    ("cyan", "c"),
    ("white", "w"),
];

/// Reads a colour written in lower case. The terminal's own colour, `default`, is `Some(None)`.
pub(crate) fn parse_color(name: &str) -> Option<Option<Color>> {
    if matches!(name, "default" | "normal") {
        return Some(None);
    }
    let color = match name.strip_prefix(['#', 'x']) {
        Some(digits) => hexadecimal(digits),
        None => palette_index(name).map(Color::Indexed),
    };
    color.map(Some)
}

/// The most readable name that parses back to this colour.
pub(super) fn color_name(color: Color) -> String {
    match color {
        Color::Indexed(index @ ..8) => BASIC[usize::from(index)].0.to_owned(),
        Color::Indexed(index @ 8..16) => format!("bright-{}", BASIC[usize::from(index - 8)].0),
        Color::Indexed(index) => index.to_string(),
        Color::Rgb(red, green, blue) => format!("#{red:02x}{green:02x}{blue:02x}"),
    }
}

fn palette_index(name: &str) -> Option<u8> {
    if let Some(name) = name.strip_prefix('~') {
        return XTERM.split(' ').zip(0..=u8::MAX).find_map(|(known, index)| (known == name).then_some(index));
    }
    if let Some(name) = ["!", "bright-", "bright", "light"].iter().find_map(|prefix| name.strip_prefix(prefix)) {
        return if matches!(name, "grey" | "gray") { Some(7) } else { basic(name).map(|index| index + 8) };
    }
    basic(name).or_else(|| name.parse().ok()).or_else(|| nano(name))
}

fn basic(name: &str) -> Option<u8> {
    BASIC.iter().zip(0..).find_map(|(&(long, short), index)| (name == long || name == short).then_some(index))
}

fn hexadecimal(digits: &str) -> Option<Color> {
    let digits: Vec<u8> = digits.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<_>>()?;
    match digits[..] {
        [red, green, blue] => Some(Color::Rgb(red * 17, green * 17, blue * 17)),
        [r1, r0, g1, g0, b1, b0] => Some(Color::Rgb(r1 * 16 + r0, g1 * 16 + g0, b1 * 16 + b0)),
        _ => None,
    }
}

fn nano(name: &str) -> Option<u8> {
    Some(match name {
        "beet" => 127,
        "brick" => 166,
        "brown" => 100,
        "crimson" => 161,
        "lagoon" => 38,
        "latte" => 137,
        "lime" => 148,
        "mauve" => 134,
        "mint" => 48,
        "ocher" => 142,
        "orange" => 208,
        "peach" => 215,
        "pink" => 204,
        "plum" => 98,
        "purple" => 163,
        "rosy" => 175,
        "sage" => 107,
        "sand" => 186,
        "sea" => 32,
        "sky" => 111,
        "slate" => 66,
        "tawny" => 136,
        "teal" => 35,
        "grey" | "gray" => 8,
        _ => return None,
    })
}

/// The customary names of xterm's palette, in order. Where a name recurs, JLine adds `a`, then `b`.
const XTERM: &str = "\
    black maroon green olive navy purple teal silver grey red lime yellow blue fuchsia aqua white grey0 navyblue \
    darkblue blue3 blue3a blue1 darkgreen deepskyblue4 deepskyblue4a deepskyblue4b dodgerblue3 dodgerblue2 green4 \
    springgreen4 turquoise4 deepskyblue3 deepskyblue3a dodgerblue1 green3 springgreen3 darkcyan lightseagreen \
    deepskyblue2 deepskyblue1 green3a springgreen3a springgreen2 cyan3 darkturquoise turquoise2 green1 \
    springgreen2a springgreen1 mediumspringgreen cyan2 cyan1 darkred deeppink4 purple4 purple4a purple3 blueviolet \
    orange4 grey37 mediumpurple4 slateblue3 slateblue3a royalblue1 chartreuse4 darkseagreen4 paleturquoise4 \
    steelblue steelblue3 cornflowerblue chartreuse3 darkseagreen4a cadetblue cadetbluea skyblue3 steelblue1 \
    chartreuse3a palegreen3 seagreen3 aquamarine3 mediumturquoise steelblue1a chartreuse2 seagreen2 seagreen1 \
    seagreen1a aquamarine1 darkslategray2 darkreda deeppink4a darkmagenta darkmagentaa darkviolet purplea orange4a \
    lightpink4 plum4 mediumpurple3 mediumpurple3a slateblue1 yellow4 wheat4 grey53 lightslategrey mediumpurple \
    lightslateblue yellow4a darkolivegreen3 darkseagreen lightskyblue3 lightskyblue3a skyblue2 chartreuse2a \
    darkolivegreen3a palegreen3a darkseagreen3 darkslategray3 skyblue1 chartreuse1 lightgreen lightgreena \
    palegreen1 aquamarine1a darkslategray1 red3 deeppink4b mediumvioletred magenta3 darkvioleta purpleb darkorange3 \
    indianred hotpink3 mediumorchid3 mediumorchid mediumpurple2 darkgoldenrod lightsalmon3 rosybrown grey63 \
    mediumpurple2a mediumpurple1 gold3 darkkhaki navajowhite3 grey69 lightsteelblue3 lightsteelblue yellow3 \
    darkolivegreen3b darkseagreen3a darkseagreen2 lightcyan3 lightskyblue1 greenyellow darkolivegreen2 palegreen1a \
    darkseagreen2a darkseagreen1 paleturquoise1 red3a deeppink3 deeppink3a magenta3a magenta3b magenta2 \
    darkorange3a indianreda hotpink3a hotpink2 orchid mediumorchid1 orange3 lightsalmon3a lightpink3 pink3 plum3 \
    violet gold3a lightgoldenrod3 tan mistyrose3 thistle3 plum2 yellow3a khaki3 lightgoldenrod2 lightyellow3 grey84 \
    lightsteelblue1 yellow2 darkolivegreen1 darkolivegreen1a darkseagreen1a honeydew2 lightcyan1 red1 deeppink2 \
    deeppink1 deeppink1a magenta2a magenta1 orangered1 indianred1 indianred1a hotpink hotpinka mediumorchid1a \
    darkorange salmon1 lightcoral palevioletred1 orchid2 orchid1 orange1 sandybrown lightsalmon1 lightpink1 pink1 \
    plum1 gold1 lightgoldenrod2a lightgoldenrod2b navajowhite1 mistyrose1 thistle1 yellow1 lightgoldenrod1 khaki1 \
    wheat1 cornsilk1 grey100 grey3 grey7 grey11 grey15 grey19 grey23 grey27 grey30 grey35 grey39 grey42 grey46 \
    grey50 grey54 grey58 grey62 grey66 grey70 grey74 grey78 grey82 grey85 grey89 grey93";
