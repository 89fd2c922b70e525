//! Dates, times of day and units of time, as loggers write them.

use time::{Date, Month};

use super::notation::is_time_stamp;
use crate::input::text::folded;

const UNITS: [(f64, &str); 7] = [
    (1e-9, "ns nsec nanosecond nanoseconds"),
    (1e-6, "us μs usec μsec microsecond microseconds micros マイクロ秒"),
    (1e-3, "ms msec millisecond milliseconds millis ミリ秒"),
    (1.0, "s sec secs second seconds 秒"),
    (60.0, "min minute minutes 分"),
    (3600.0, "h hr hour hours 時間"),
    (86_400.0, "d day days 日"),
];

/// The seconds in a unit of time.
pub fn seconds_in(unit: &str) -> Option<f64> {
    let unit = folded(unit);
    let unit = unit.trim_matches(['(', ')', '[', ']', '.', ' ']);
    UNITS.iter().find(|(_, names)| names.split(' ').any(|name| name == unit)).map(|(seconds, _)| *seconds)
}

const MONTHS: [&str; 12] =
    ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

/// The Julian day, in both readings, and the seconds of the day, as far as a text gives each.
pub fn stamp(text: &str) -> Option<(Option<[f64; 2]>, Option<f64>)> {
    if !text.bytes().any(|byte| byte.is_ascii_alphabetic() && byte != b'T') {
        return numeric_stamp(text);
    }
    let mut text =
        ["UTC", "GMT", "JST"].iter().fold(text.to_ascii_uppercase(), |text, zone| text.replace(zone, ""));
    for (name, number) in MONTHS.iter().zip(1..) {
        for mark in ['-', ' ', '/'] {
            text = text.replace(&format!("{mark}{name}{mark}"), &format!(".{number}."));
        }
    }
    numeric_stamp(&text)
}

fn numeric_stamp(text: &str) -> Option<(Option<[f64; 2]>, Option<f64>)> {
    let text = text.trim().trim_start_matches('\'');
    if !is_time_stamp(text) {
        return None;
    }
    let is_digit = |c: char| c.is_ascii_digit();
    let hour_mark = text.find([':', '時']);
    let (date, clock) =
        text.split_at(hour_mark.map_or(text.len(), |mark| text[..mark].trim_end_matches(is_digit).len()));
    let days = if date.is_empty() { None } else { Some(days(date)?) };
    if clock.is_empty() {
        return Some((days, None));
    }
    // A zone's offset is the same throughout.
    let mut parts = clock
        .split(['+', '-', 'Z', 'A', 'P'])
        .next()?
        .trim()
        .split([':', '時', '分', '秒'])
        .filter(|part| !part.is_empty());
    let mut next =
        || parts.next().map_or(Some(0.0), |part| crate::input::number::ordinary(&part.replace(',', ".")));
    let (mut hours, minutes, seconds) = (next()?, next()?, next()?);
    if days.is_none() && clock.matches(':').count() == 1 && clock.contains(['.', ',']) {
        // A spreadsheet shows a fine time as minutes and seconds.
        return Some((None, Some(60.0 * hours + minutes)));
    }
    if clock.ends_with('M') {
        hours = hours % 12.0 + if clock.contains('P') { 12.0 } else { 0.0 };
    }
    Some((days, Some(3600.0 * hours + 60.0 * minutes + seconds)))
}

fn days(date: &str) -> Option<[f64; 2]> {
    let mut parts = date.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
    let [first, second, third] = [parts.next()?, parts.next()?, parts.next()?];
    let day = |[year, month, day]: [&str; 3]| {
        let year = year.parse::<i32>().ok()? + if year.len() <= 2 { 2000 } else { 0 };
        let date = Date::from_calendar_date(
            year,
            Month::try_from(month.parse::<u8>().ok()?).ok()?,
            day.parse().ok()?,
        );
        Some(f64::from(date.ok()?.to_julian_day()))
    };
    let [year_first, day_first, month_first] =
        [[first, second, third], [third, second, first], [third, first, second]];
    let [one, other] = match (first.len(), third.len()) {
        (4, _) => [day(year_first); 2],
        _ if date.contains('.') => [day(day_first); 2],
        (_, 4) => [day(day_first), day(month_first)],
        _ => [day(year_first), day(month_first)],
    };
    Some([one.or(other)?, other.or(one)?])
}

/// Such as `2024-03-05`.
pub fn date_text(julian_day: f64) -> Option<String> {
    Date::from_julian_day(julian_day as i32).ok().map(|date| date.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stamps_as_loggers_write_them() {
        for text in [
            "2024-03-15 13:04:05.5",
            "2024/3/15 13:04:05,5",
            "2024-03-15T13:04:05.5+09:00",
            "15.03.24 13:04:05.5",
            "15-Mar-2024 13:04:05.5",
            "2024-03-15 13:04:05.5 UTC",
            "3/15/2024 1:04:05.5 pm",
            "3/15/2024 1:04:05.5 PM",
            "2024年3月15日 13時04分05.5秒",
        ] {
            let (days, seconds) = stamp(text).unwrap();
            assert_eq!(
                (days.unwrap().map(date_text), seconds),
                ([(); 2].map(|()| Some("2024-03-15".into())), Some(47_045.5)),
                "{text}"
            );
        }
        assert_eq!(["04:05.5", "04:05,5"].map(stamp), [Some((None, Some(245.5))); 2]);
    }
}
