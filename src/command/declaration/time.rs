//! Reads a moment as people write one. Other layers get at it through [`Type::Time`].

use jiff::fmt::rfc2822;
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp};

use super::value::Type;

const NO_TIME: &str = "is not a time such as 2026-03-01, '2026-03-01 14:30', yesterday or '2h ago'";
const AMBIGUOUS: &str = "is ambiguous: write the year, the month and the day, as in 2026-03-01";
const OUT_OF_RANGE: &str = "is too far from now";

/// The moment that `text` names, in the local time zone unless it gives an offset.
pub(super) fn read(text: &str) -> Result<Timestamp, &'static str> {
    read_at(text, Timestamp::now(), &TimeZone::system())
}

fn read_at(text: &str, now: Timestamp, zone: &TimeZone) -> Result<Timestamp, &'static str> {
    let (text, today) = (text.trim(), zone.to_datetime(now).date());
    let lower = text.to_lowercase();
    let day = match lower.as_str() {
        "now" => return Ok(now),
        "today" => Ok(today),
        "yesterday" => today.yesterday(),
        "tomorrow" => today.tomorrow(),
        _ => {
            return lower.strip_suffix(" ago").map_or_else(|| dated(text, zone), |span| before(now, span.trim(), zone));
        }
    };
    day.and_then(|day| zone.to_timestamp(day.at(0, 0, 0, 0))).map_err(|_| OUT_OF_RANGE)
}

/// `span` is a duration, or is spelt out as in `3 days`.
fn before(now: Timestamp, span: &str, zone: &TimeZone) -> Result<Timestamp, &'static str> {
    if !span.ends_with(char::is_alphabetic) {
        return Err(NO_TIME);
    }
    if let Ok(duration) = Type::duration(span) {
        return now.checked_sub(duration).map_err(|_| OUT_OF_RANGE);
    }
    let span = span.parse::<Span>().ok().filter(|span| !span.is_negative()).ok_or(NO_TIME)?;
    let earlier = zone.to_zoned_datetime(zone.to_datetime(now)).and_then(|now| now.checked_sub(span));
    earlier.map(|earlier| earlier.timestamp()).map_err(|_| OUT_OF_RANGE)
}

fn dated(text: &str, local: &TimeZone) -> Result<Timestamp, &'static str> {
    // RFC 2822 would read a zone that it does not know, such as CEST, as UTC.
    let is_exact = |zone: &str| matches!(zone, "GMT" | "UTC") || zone.starts_with(['+', '-']);
    if text.rsplit(' ').next().is_some_and(is_exact)
        && let Ok(time) = rfc2822::DateTimeParser::new().parse_timestamp(text)
    {
        return Ok(time);
    }
    let date = text.split([' ', 'T', 't']).next().unwrap_or_default();
    let numbers: Vec<_> = date.split(['-', '/', '.']).collect();
    let is_number = |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if numbers.len() != 3 || !numbers.iter().all(is_number) {
        return Err(NO_TIME);
    }
    if numbers[0].len() <= 2 {
        return Err(AMBIGUOUS);
    }
    let text = with_zone_joined(text);
    let pieces = Pieces::parse(&text).map_err(|_| NO_TIME)?;
    let zone = match pieces.to_numeric_offset() {
        Some(offset) => TimeZone::fixed(offset),
        None => pieces.to_time_zone().map_err(|_| "names an unknown time zone")?.unwrap_or_else(|| local.clone()),
    };
    zone.to_timestamp(pieces.date().to_datetime(pieces.time().unwrap_or_default())).map_err(|_| OUT_OF_RANGE)
}

/// Git and `date` put a space before the zone, where RFC 3339 has none.
fn with_zone_joined(text: &str) -> String {
    match text.rsplit_once(' ') {
        Some((time, "UTC" | "GMT")) => format!("{time}Z"),
        Some((time, offset)) if offset.starts_with(['+', '-']) => format!("{time}{offset}"),
        _ => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Read in central Europe, half an hour into the day after the clocks went forward.
    fn utc(text: &str) -> Result<String, &'static str> {
        let zone = TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap();
        read_at(text, "2026-03-29T22:30:00Z".parse().unwrap(), &zone).map(|time| time.to_string())
    }

    #[test]
    fn days_are_those_of_the_local_calendar() {
        assert_eq!(utc("Today").unwrap(), "2026-03-29T22:00:00Z");
        assert_eq!(utc("yesterday").unwrap(), "2026-03-28T23:00:00Z");
        assert_eq!(utc("2026-07-01 14:30").unwrap(), "2026-07-01T12:30:00Z");
        assert_eq!(utc("2026-07-01t14:30:00z").unwrap(), "2026-07-01T14:30:00Z");
    }

    #[test]
    fn times_are_read_as_servers_and_git_write_them() {
        for text in [
            "Wed, 01 Jul 2026 14:30:00 GMT",
            "Wed, 1 Jul 2026 16:30:00 +0200",
            "2026-07-01 09:30:00 -0500",
            "2026-07-01 14:30 UTC",
        ] {
            assert_eq!(utc(text).as_deref(), Ok("2026-07-01T14:30:00Z"), "{text}");
        }
        for text in ["2026-07-01 -0500", "1 Jul 2026 14:30 CEST", "1 Jul 2026 14:30 CST"] {
            assert_eq!(utc(text), Err(NO_TIME), "{text}");
        }
    }

    #[test]
    fn a_span_counts_back_from_now() {
        assert_eq!(utc("1h30m ago").unwrap(), "2026-03-29T21:00:00Z");
        assert_eq!(utc("2 hours ago").unwrap(), "2026-03-29T20:30:00Z");
        assert_eq!(utc("99999999w ago"), Err(OUT_OF_RANGE));
    }

    #[test]
    fn what_could_mean_two_things_is_refused() {
        for text in ["03/04/2026", "3.4.26", "03-04-2026 10:00"] {
            assert_eq!(utc(text), Err(AMBIGUOUS), "{text}");
        }
        for text in ["", "2026", "20260301", "2026-02-30", "2026-03-01 25:00", "5 ago", "-2h ago", "2h"] {
            assert_eq!(utc(text), Err(NO_TIME), "{text}");
        }
    }
}
