//! How often and when something comes, as people write it: `2 per week`, `2027` or `2027-04-01`.

use time::{Date, Month};

use super::measure::{self, COUNT, TIME};
use super::number;
use super::text::plain;
use crate::base::diagnostic::{Fault, excerpt};
use crate::base::quantity::Time;

/// A time such as `2 years`. Its number may be left out if it is 1.
pub fn time(key: &str, text: &str) -> Result<Time, Fault> {
    let (amount, unit) = number::leading(text.trim()).unwrap_or((1.0, text.trim().to_owned()));
    Ok(Time::from_years(TIME.check(key, amount * measure::convert(key, &unit, &[TIME])?.1)?))
}

/// The occurrences in a year of `2 per week`, `5 per 3 days`, `2/week` or `2 回/週`. `None` for any other form.
pub fn per_year(key: &str, text: &str) -> Option<Result<f64, Fault>> {
    let text = plain(text).to_lowercase();
    let (count, term) = text.split_once(" per ").or_else(|| text.split_once('/'))?;
    let count = number::leading(count.trim())
        .filter(|(_, rest)| ["", "回", "台", "times"].contains(&rest.as_str()))?
        .0;
    Some(COUNT.check(key, count).and_then(|count| Ok(count / time(key, term)?.years())))
}

/// A year such as `2027.5`, or the start of a day such as `2027-04-01`, as a year with its fraction.
pub fn year(key: &str, text: &str) -> Result<f64, Fault> {
    let text = plain(text.trim());
    if let Some((year, _)) = number::leading(&text).filter(|(_, rest)| ["", "年"].contains(&rest.as_str())) {
        return measure::YEAR.check(key, year);
    }
    let parts: Option<Vec<u16>> = text
        .split(['-', '/', '年', '月', '日'])
        .filter(|part| !part.is_empty())
        .map(|part| part.parse::<u16>().ok())
        .collect();
    let date = match parts.as_deref() {
        Some(&[year @ 1000..=9999, month @ 1..=12, day @ 1..=31]) => Month::try_from(month as u8)
            .ok()
            .and_then(|month| Date::from_calendar_date(year.into(), month, day as u8).ok()),
        _ => None,
    };
    let fraction = |date: Date| {
        f64::from(date.year())
            + f64::from(date.ordinal() - 1) / f64::from(time::util::days_in_year(date.year()))
    };
    date.map(fraction).ok_or_else(|| {
        Fault::new(
            format!("`{key}` must be a year or a date, but is `{}`", excerpt(&text)),
            "write `2027` or `2027-04-01`",
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn frequencies_and_dates_are_read() {
        for (text, expected) in [
            ("2 per week", 730.0 / 7.0),
            ("5 per 2 days", 912.5),
            ("3/month", 36.0),
            ("２回／週", 730.0 / 7.0),
        ] {
            assert_close(per_year("f", text).unwrap().unwrap(), expected, 1e-12);
        }
        assert!(per_year("f", "12").is_none() && per_year("f", "2 per metre").unwrap().is_err());
        assert_eq!(year("from", "2028-07-02"), Ok(2028.5));
        assert!(year("from", "2027-02-30").is_err() && year("from", "01/04/2027").is_err());
    }
}
