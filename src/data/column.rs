//! How the values under one key are shown to people.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::Data;
use crate::text::Align;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Column {
    pub name: String,
    pub label: Option<String>,
    pub format: Option<Format>,
    pub align: Option<Align>,
    pub hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Size,
    Duration,
    Time,
    Age,
}

const TIME_UNITS: [(&str, f64); 4] = [("d", 86_400.0), ("h", 3_600.0), ("m", 60.0), ("s", 1.0)];

impl Format {
    pub const NAMES: [(&str, Self); 4] =
        [("size", Self::Size), ("duration", Self::Duration), ("time", Self::Time), ("age", Self::Age)];

    /// `None` for a value that it does not suit, which is then shown as it is.
    pub(super) fn apply(self, value: &Data) -> Option<String> {
        let number = match *value {
            Data::Integer(integer) => integer as f64,
            Data::Unsigned(integer) => integer as f64,
            Data::Float(float) if float.is_finite() => float,
            _ => return None,
        };
        let sign = if number < 0.0 { "-" } else { "" };
        match self {
            Self::Size => Some(format!("{sign}{}", size(number.abs()))),
            Self::Duration => Some(format!("{sign}{}", duration(number.abs()))),
            Self::Time => {
                let time = Timestamp::from_second(number.floor() as i64).ok()?.to_zoned_datetime(TimeZone::system());
                Some(time.strftime("%Y-%m-%d %H:%M:%S").to_string())
            }
            Self::Age => Some(age(Timestamp::now().as_millisecond() as f64 / 1e3 - number)),
        }
    }
}

fn size(bytes: f64) -> String {
    let (mut amount, mut unit) = (bytes, "B");
    for larger in ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"] {
        // From here on it would be rounded to 1024.0.
        if amount >= 1023.95 {
            (amount, unit) = (amount / 1024.0, larger);
        }
    }
    if unit == "B" { format!("{amount:.0} B") } else { format!("{amount:.1} {unit}") }
}

/// In at most two units, as the type `duration` reads them.
fn duration(seconds: f64) -> String {
    let short = |amount: f64, unit: &str| format!("{}{unit}", (amount * 10.0).round() / 10.0);
    if seconds > 0.0 && seconds < 0.9995 {
        return short(seconds * 1e3, "ms");
    } else if seconds < 59.95 {
        return short(seconds, "s");
    }
    let seconds = seconds.round();
    let largest = TIME_UNITS.iter().position(|(_, length)| seconds >= *length).unwrap_or(0).min(2);
    let [(unit, length), (smaller, smaller_length)] = [TIME_UNITS[largest], TIME_UNITS[largest + 1]];
    let (whole, rest) = ((seconds / length).floor(), (seconds % length / smaller_length).floor());
    if rest == 0.0 { format!("{whole}{unit}") } else { format!("{whole}{unit}{rest}{smaller}") }
}

fn age(seconds: f64) -> String {
    let mut units = [("y", 365.25 * 86_400.0)].into_iter().chain(TIME_UNITS);
    let Some((unit, length)) = units.find(|(_, length)| seconds.abs() >= *length) else { return "now".to_owned() };
    let count = (seconds.abs() / length).floor();
    if seconds > 0.0 { format!("{count}{unit} ago") } else { format!("in {count}{unit}") }
}
