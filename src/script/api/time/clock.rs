//! `shell.time`.

use jiff::fmt::strtime;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use mlua::MultiValue;

use crate::command::{Type, Value, quoted};
use crate::script::api::tables::Tables;
use crate::script::value::{Fault, status};
use crate::script::vm::{ApiCall, Raise};

fn parse(call: &ApiCall) -> Result<MultiValue, Raise> {
    let text = call.word(1)?;
    call.or_nil(match Type::Time.read(&text) {
        Ok(Value::Integer(seconds)) => Ok(seconds),
        other => Err(Fault::new(status::USAGE, format!("{} {}", quoted(&text), other.err().unwrap_or("is no time")))),
    })
}

/// To the microsecond, which is all that a float holds of a present time.
fn timestamp(seconds: f64) -> Option<Timestamp> {
    let fraction = SignedDuration::from_micros(((seconds - seconds.floor()) * 1e6).round() as i64);
    Timestamp::from_second(seconds.floor() as i64).ok()?.checked_add(fraction).ok()
}

fn format(call: &ApiCall) -> Result<String, Raise> {
    let (seconds, pattern) = (call.number(1)?, call.optional(2, ApiCall::string)?);
    let utc = call.options(3, &["utc"])?.flag("utc")?;
    let (zone, rfc_3339) = match utc {
        true => (TimeZone::UTC, "%Y-%m-%dT%H:%M:%SZ"),
        false => (TimeZone::system(), "%Y-%m-%dT%H:%M:%S%:z"),
    };
    let time = timestamp(seconds).ok_or_else(|| {
        format!("{}: {seconds} is outside the years -9999 to 9999; a time counts seconds since 1970", call.name)
    })?;
    let pattern = pattern.as_deref().unwrap_or(rfc_3339);
    let (mut text, config) = (String::new(), strtime::Config::new().custom(strtime::PosixCustom::new()));
    let fields = strtime::BrokenDownTime::from(&time.to_zoned_datetime(zone));
    fields.format_with_config(&config, pattern, &mut text).map_err(|error| format!("{}: {error}", call.name))?;
    Ok(text)
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let time = shell.section("time")?;
    time.function("now", |_| Ok(Timestamp::now().as_duration().as_secs_f64()))?;
    time.function("parse", parse)?;
    time.function("format", format)?;
    Ok(())
}
