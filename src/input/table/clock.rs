//! A record's time column: seconds, or dates and times.

use time::{Date, Month};

use super::Table;
use super::column::ColumnChoice;
use super::grid::Grid;
use super::header_unit::split_unit;
use super::notation::{Reading, is_time_stamp};
use crate::base::diagnostic::Fault;
use crate::input::text::folded;
use crate::input::unit::Unit;

pub const DAY: f64 = 86_400.0;
/// Times are read at every so many rows, and at each row where their pace is uneven.
const ROWS_BETWEEN_MARKS: usize = 64;

const TIME_NAMES: [&str; 12] = [
    "t",
    "time",
    "sec",
    "seconds",
    "elapsed",
    "timestamp",
    "x_value",
    "zeit",
    "時間",
    "時刻",
    "経過時間",
    "計測時間",
];

/// What the times count from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Epoch {
    /// The start of the record or of its file.
    Start,
    /// The last midnight.
    Midnight,
    /// Julian day 0.
    Calendar,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clock {
    pub epoch: Epoch,
    column: usize,
    /// The time of day stands in the column after the date.
    is_split: bool,
    /// The seconds in a unit of a plain number.
    unit: f64,
}

/// The time of one row of data, in seconds. A date such as 03/05/2024 has two readings; any other has one twice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mark {
    pub row: usize,
    pub time: [f64; 2],
}

#[derive(Debug, Clone, PartialEq)]
pub enum TimeChoice {
    /// Stamps, or a column that is named as time.
    IfEvident,
    /// The times are needed, so a first column of rising fractions is taken for seconds too.
    Needed,
    Column(ColumnChoice),
    /// The rate is declared, in samples a second.
    Rate(f64),
}

impl Table {
    pub(super) fn clock(
        &self,
        choice: &TimeChoice,
        rows: &[usize],
        channels: &[usize],
    ) -> Result<Option<Clock>, Fault> {
        let Some(&first) = rows.first() else { return Ok(None) };
        let mut candidates = (0..self.layout.width.min(4)).filter(|column| !channels.contains(column));
        let is_named = |column: usize| {
            let name =
                self.headings.names().get(column).map_or(String::new(), |name| folded(&split_unit(name).0));
            let first_word = name.split([' ', '_']).next().unwrap_or_default();
            TIME_NAMES.contains(&name.as_str())
                || first_word == "time"
                || (column == 0 && (self.headings.is_of_a_logger() || self.time_unit(0).is_some()))
        };
        let stamped = candidates
            .clone()
            .find_map(|column| self.clock_in(column, first).filter(|clock| clock.epoch != Epoch::Start));
        let evident = stamped.or_else(|| self.clock_in(candidates.find(|&column| is_named(column))?, first));
        match choice {
            TimeChoice::Rate(_) => Ok(None),
            TimeChoice::IfEvident => Ok(evident),
            TimeChoice::Needed => {
                // Whole numbers may only count the samples.
                let has_fractions = |clock: &Clock| {
                    self.marks(*clock, &self.grid, &rows[..rows.len().min(9)])
                        .iter()
                        .any(|mark| mark.time[0].fract() != 0.0)
                };
                let unnamed = self.clock_in(0, first).filter(|clock| {
                    !channels.contains(&0) && self.headings.names().is_empty() && has_fractions(clock)
                });
                evident.or(unnamed).map(Some).ok_or_else(|| {
                    Fault::new(
                        format!("{} has no column that is evidently the time", self.title()),
                        "name it with `time_column`, or give the `rate`, such as `rate = 100 Hz`",
                    )
                })
            }
            TimeChoice::Column(choice) => {
                let column = self.find_column(choice)?;
                let cause = || {
                    format!(
                        "{}: this is neither seconds nor a date and time",
                        self.place(self.grid.line(first), column)
                    )
                };
                self.clock_in(column, first)
                    .map(Some)
                    .ok_or_else(|| Fault::new(cause(), "check `time_column`"))
            }
        }
    }

    fn time_unit(&self, column: usize) -> Option<f64> {
        let by_suffix = || Unit::parse(self.headings.names().get(column)?.rsplit_once(['_', ' ', '/'])?.1);
        self.headings.unit(column).and_then(|own| own.unit).or_else(by_suffix)?.in_terms_of(Unit::SECOND)
    }

    fn clock_in(&self, column: usize, row: usize) -> Option<Clock> {
        let text = |column| self.grid.content(self.grid.cell(row, column));
        let (epoch, is_split) =
            match (stamp(&text(column)), self.notation.read(&self.grid, self.grid.cell(row, column))) {
                (_, Reading::Number(_)) => (Epoch::Start, false),
                (Some((Some(_), None)), _) => {
                    (Epoch::Calendar, matches!(stamp(&text(column + 1)), Some((None, Some(_)))))
                }
                (Some((Some(_), _)), _) => (Epoch::Calendar, false),
                (Some((None, _)), _) => (Epoch::Midnight, false),
                _ => return None,
            };
        Some(Clock { epoch, column, is_split, unit: self.time_unit(column).unwrap_or(1.0) })
    }

    fn time(&self, clock: Clock, grid: &Grid, row: usize) -> Option<[f64; 2]> {
        let cell = grid.cell(row, clock.column);
        if clock.epoch == Epoch::Start {
            let Reading::Number(value) = self.notation.read(grid, cell) else { return None };
            return Some([value * clock.unit; 2]);
        }
        let (days, own_time) = stamp(grid.raw(cell))?;
        let of_day =
            if clock.is_split { stamp(grid.raw(grid.cell(row, clock.column + 1)))?.1 } else { own_time };
        let days = days.or((clock.epoch == Epoch::Midnight).then_some([0.0; 2]))?;
        Some(days.map(|day| day * DAY + of_day.unwrap_or(0.0)))
    }

    /// Enough times to show every hole and step back. Reading them all would double the time that a record takes.
    pub(super) fn marks(&self, clock: Clock, grid: &Grid, rows: &[usize]) -> Vec<Mark> {
        let mark = |row: usize| Some(Mark { row, time: self.time(clock, grid, rows[row])? });
        if rows.len() < 16 * ROWS_BETWEEN_MARKS {
            return (0..rows.len()).filter_map(mark).collect();
        }
        let sparse: Vec<Mark> = (0..rows.len() - 1)
            .step_by(ROWS_BETWEEN_MARKS)
            .chain([rows.len() - 1])
            .filter_map(mark)
            .collect();
        let pace = |pair: &[Mark]| (pair[1].time[0] - pair[0].time[0]) / (pair[1].row - pair[0].row) as f64;
        let mut paces: Vec<f64> = sparse.windows(2).map(pace).collect();
        paces.sort_by(f64::total_cmp);
        let usual = paces.get(paces.len() / 2).copied().unwrap_or(0.0);
        let mut marks: Vec<Mark> = sparse.first().copied().into_iter().collect();
        for pair in sparse.windows(2) {
            if (pace(pair) - usual).abs() > 0.05 * usual {
                marks.extend((pair[0].row + 1..pair[1].row).filter_map(mark));
            }
            marks.push(pair[1]);
        }
        marks
    }
}

/// The Julian day, in both readings, and the seconds of the day, as far as a text gives each.
fn stamp(text: &str) -> Option<(Option<[f64; 2]>, Option<f64>)> {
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
    if days.is_none() && clock.matches(':').count() == 1 && clock.contains('.') {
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
        assert_eq!(stamp("04:05.5"), Some((None, Some(245.5))));
    }
}
