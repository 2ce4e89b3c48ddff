//! Style specs such as `bold,fg:red,.ERROR:-italic`.

use super::color::Color;
use super::color_names::parse_color;
use super::patch::{Layer, Patch};
use super::{BLINK, BOLD, CONCEAL, CROSSED_OUT, FAINT, INVERSE, ITALIC, Style, UNDERLINE};

/// Reads a spec, asking `named` for each `.name`. The first alternative that gives any style wins.
pub(crate) fn parse(spec: &str, named: &mut dyn FnMut(&str) -> Patch) -> Patch {
    let mut patch = Patch::NOTHING;
    for alternative in spec.split(":-") {
        patch = alternative.split(',').map(str::trim).fold(Patch::NOTHING, |patch, item| {
            patch.then(match item.strip_prefix('.') {
                Some(name) => named(name),
                None => parse_item(&item.to_ascii_lowercase()).unwrap_or(Patch::NOTHING),
            })
        });
        if !patch.apply(Style::default()).is_plain() {
            break;
        }
    }
    patch
}

fn parse_item(item: &str) -> Option<Patch> {
    if item.starts_with(|first: char| first.is_ascii_digit()) {
        let codes: Vec<u16> = item.split(';').map(|code| code.parse().ok()).collect::<Option<_>>()?;
        return Some(Patch::from_sgr(codes.chunks(1)));
    }
    if matches!(item, "default" | "reset") {
        return Some(Patch::RESET);
    }
    if let Some(patch) = parse_attribute(item) {
        return Some(patch);
    }
    // Jansi writes `bg_red` for JLine's `bg:red`.
    match item.split_once([':', '_']) {
        Some((layer, color)) => parse_layer(layer.trim(), color.trim()),
        // A bare letter is more likely a slip than a colour.
        None if item.len() > 1 => parse_layer("fg", item),
        None => None,
    }
}

fn parse_layer(layer: &str, color: &str) -> Option<Patch> {
    let mut color = parse_color(color)?;
    let without_rgb = layer.strip_suffix("-rgb");
    if without_rgb.is_some() {
        color = color.map(Color::rgb).map(|[red, green, blue]| Color::Rgb(red, green, blue));
    }
    match without_rgb.unwrap_or(layer) {
        "foreground" | "fg" | "f" => Some(Patch::color(Layer::Foreground, color)),
        "background" | "bg" | "b" => Some(Patch::color(Layer::Background, color)),
        _ => None,
    }
}

/// Reads an attribute written in lower case, by JLine's name or Jansi's.
pub(crate) fn parse_attribute(name: &str) -> Option<Patch> {
    Some(match name {
        "bold" | "intensity_bold" => Patch::set(BOLD),
        "faint" | "intensity_faint" => Patch::set(FAINT),
        "italic" => Patch::set(ITALIC),
        "underline" | "underline_double" => Patch::set(UNDERLINE),
        "blink" | "blink_slow" | "blink_fast" => Patch::set(BLINK),
        "inverse" | "negative_on" => Patch::set(INVERSE),
        "inverse-neg" | "inverseneg" => Patch::toggle(INVERSE),
        "conceal" | "hidden" | "conceal_on" => Patch::set(CONCEAL),
        "crossed-out" | "crossedout" | "strikethrough_on" => Patch::set(CROSSED_OUT),
        "underline_off" => Patch::clear(UNDERLINE),
        "blink_off" => Patch::clear(BLINK),
        "negative_off" => Patch::clear(INVERSE),
        "conceal_off" => Patch::clear(CONCEAL),
        _ => return None,
    })
}
