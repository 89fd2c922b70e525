//! Vehicles from the fixed-width files of BTLS and PyBTLS: CASTOR, BeDIT, DITIS and MON.

use std::io::{BufRead, BufReader, Read};

use time::{Date, Month};

use super::gather::{Gatherer, Impossible, RECENT_DAY, Row};
use super::request::Fixed;
use crate::base::diagnostic::Fault;
use crate::input::table::clock::{DAY, Epoch};

/// BTLS takes a tonne as 9.81 kN.
const KN_PER_KG: f64 = 9.81e-3;
/// No line of any of the formats is longer.
const LONGEST_LINE: u64 = 4096;

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Day,
    Month,
    Year,
    Hour,
    Minute,
    /// With the seconds in one of its units.
    Seconds(f64),
    /// In mm/s, kg and mm.
    Speed(f64),
    Gross(f64),
    Load(f64),
    Spacing(f64),
    Axles,
    /// With the number of the first.
    Direction(f64),
    Lane,
    Other,
}

type Widths = &'static [(usize, Field)];

/// The fields at the start of a line, and those of each axle.
fn widths(kind: Fixed) -> (Widths, Widths) {
    use Field::*;
    const SPEED: (usize, Field) = (3, Speed(100.0));
    match kind {
        Fixed::Castor => (
            &[
                (4, Other),
                (2, Day),
                (2, Month),
                (2, Year),
                (2, Hour),
                (2, Minute),
                (2, Seconds(1.0)),
                (2, Seconds(0.01)),
                SPEED,
                (4, Gross(100.0)),
                (3, Other),
                (1, Axles),
                (1, Direction(1.0)),
                (1, Lane),
                (3, Other),
            ],
            &[(3, Load(100.0)), (2, Spacing(100.0))],
        ),
        Fixed::Bedit => (
            &[
                (4, Other),
                (2, Day),
                (2, Month),
                (2, Year),
                (2, Hour),
                (2, Minute),
                (2, Seconds(1.0)),
                (2, Seconds(0.01)),
                SPEED,
                (4, Gross(100.0)),
                (3, Other),
                (2, Axles),
                (1, Direction(0.0)),
                (1, Lane),
                (3, Other),
            ],
            &[(3, Load(100.0)), (3, Spacing(100.0))],
        ),
        Fixed::Ditis => (
            &[
                (4, Other),
                (2, Day),
                (2, Month),
                (4, Year),
                (2, Hour),
                (2, Minute),
                (2, Seconds(1.0)),
                (2, Seconds(0.01)),
                SPEED,
                (4, Gross(100.0)),
                (3, Other),
                (2, Axles),
                (1, Direction(1.0)),
                (1, Lane),
                (3, Other),
            ],
            &[(3, Load(100.0)), (3, Other), (3, Spacing(100.0))],
        ),
        Fixed::Mon => (
            &[
                (9, Other),
                (2, Day),
                (2, Month),
                (4, Year),
                (2, Hour),
                (2, Minute),
                (5, Seconds(1e-3)),
                (2, Axles),
                (2, Other),
                (6, Gross(1.0)),
                (3, Speed(1e3 / 3.6)),
                (5, Other),
                (1, Lane),
                (1, Direction(0.0)),
                (4, Other),
            ],
            &[(5, Load(1.0)), (5, Spacing(1.0))],
        ),
    }
}

/// What a line holds besides its row.
#[derive(Default)]
struct Line {
    date: [f64; 3],
    gross: f64,
    axles: usize,
    direction: f64,
    lane: f64,
}

/// Takes the next field off the text. An empty one, as past the line's end, is 0.
fn take(text: &mut &[u8], (width, field): (usize, Field), line: &mut Line, row: &mut Row) -> Option<()> {
    let (own, rest) = text.split_at(width.min(text.len()));
    *text = rest;
    let digits = std::str::from_utf8(own).ok()?.trim();
    let value =
        if digits.is_empty() || field == Field::Other { 0.0 } else { f64::from(digits.parse::<u32>().ok()?) };
    match field {
        Field::Year => line.date[0] = value,
        Field::Month => line.date[1] = value,
        Field::Day => line.date[2] = value,
        Field::Hour => row.time += 3600.0 * value,
        Field::Minute => row.time += 60.0 * value,
        Field::Seconds(unit) => row.time += unit * value,
        Field::Speed(unit) => row.speed = unit * value,
        Field::Gross(unit) => line.gross = unit * value * KN_PER_KG,
        Field::Load(unit) => row.loads.push(unit * value * KN_PER_KG),
        Field::Spacing(unit) => row.spacings.push(unit * value),
        Field::Axles => line.axles = value as usize,
        Field::Direction(first) => line.direction = value - first + 1.0,
        Field::Lane => line.lane = value,
        Field::Other => {}
    }
    Some(())
}

fn parse(mut text: &[u8], kind: Fixed, row: &mut Row) -> Option<Line> {
    let ((head, of_axle), mut line) = (widths(kind), Line::default());
    row.time = 0.0;
    row.loads.clear();
    row.spacings.clear();
    head.iter().try_for_each(|&field| take(&mut text, field, &mut line, row))?;
    of_axle
        .iter()
        .cycle()
        .take(of_axle.len() * line.axles)
        .try_for_each(|&field| take(&mut text, field, &mut line, row))?;
    // A number that overflows its field shifts all that follow, and the axles then miss the gross weight.
    let is_whole =
        (row.loads.iter().sum::<f64>() - line.gross).abs() <= 0.05 * line.gross + line.axles as f64;
    let is_sound =
        [1.0, 2.0].contains(&line.direction) && line.date[1] >= 1.0 && line.date[2] >= 1.0 && row.time <= DAY;
    row.lane = format!("{}-{}", line.direction, line.lane);
    (is_whole && is_sound).then_some(line)
}

/// BTLS generates years of ten months of 25 working days.
fn day([year, month, day]: [f64; 3], has_real_calendar: bool) -> Option<f64> {
    if !has_real_calendar {
        let year = if year >= 2010.0 { year - 2010.0 } else { year };
        return (month <= 10.0 && day <= 25.0).then_some(250.0 * year + 25.0 * (month - 1.0) + day - 1.0);
    }
    let year = year as i32 + if year < 100.0 { 2000 } else { 0 };
    Some(
        f64::from(
            Date::from_calendar_date(year, Month::try_from(month as u8).ok()?, day as u8)
                .ok()?
                .to_julian_day(),
        ) - RECENT_DAY,
    )
}

pub fn read(
    reader: &mut dyn Read,
    (file, label): (u32, &str),
    kind: Fixed,
    has_real_calendar: bool,
    gatherer: &mut Gatherer<'_>,
) -> Result<(), Fault> {
    let (mut reader, mut bytes, mut row) = (BufReader::new(reader), Vec::new(), Row::default());
    gatherer.epoch = Some(if has_real_calendar { Epoch::Calendar } else { Epoch::Start });
    for number in 1.. {
        bytes.clear();
        let read = reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes);
        if read.map_err(|error| {
            Fault::new(format!("cannot read {label}: {error}"), "check that the file is still there")
        })? == 0
        {
            break;
        }
        let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes).trim_ascii_end();
        if text.is_empty() {
            continue;
        }
        let Some(line) = parse(text, kind, &mut row) else {
            gatherer.refuse(
                (file, number),
                Impossible::Unreadable,
                "the line is not one of the declared `format`".into(),
            )?;
            continue;
        };
        let day = day(line.date, has_real_calendar);
        if day.is_none() && !has_real_calendar {
            let cause = format!("{label}:{number}: the date is not in BTLS's year of ten months of 25 days");
            return Err(Fault::new(cause, "for measured traffic, add `calendar = real`"));
        }
        row.time += day.unwrap_or(f64::NAN) * DAY;
        gatherer.take((file, number), &row)?;
    }
    Ok(())
}
