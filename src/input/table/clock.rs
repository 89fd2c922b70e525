//! A record's time column: seconds, or dates and times.

use super::Table;
use super::column::ColumnChoice;
use super::grid::Grid;
use super::header_unit::split_unit;
use super::heading::UNIT_KEYS;
use super::notation::Reading;
use super::stamp::{seconds_in, stamp};
use crate::base::diagnostic::Fault;
use crate::input::text::folded;

pub const DAY: f64 = 86_400.0;
/// Times are read at every so many rows, and at each row where their pace is uneven.
const ROWS_BETWEEN_MARKS: usize = 64;

/// Columns are judged as clocks by this many rows.
const ROWS_JUDGED: usize = 200;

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
    /// The seconds in a unit of a plain number, if the header says.
    unit: Option<f64>,
    /// Whole numbers without a unit, which may as well be milliseconds or count the samples.
    pub is_assumed: bool,
}

/// The time of one row of data, in seconds. A date such as 03/05/2024 has two readings; any other has one twice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mark {
    pub row: usize,
    pub time: [f64; 2],
}

impl Mark {
    /// For one or more rows whose times are known to be even.
    pub fn spread(rows: usize, time: impl Fn(usize) -> f64) -> Vec<Self> {
        sparse_rows(rows).map(|row| Self { row, time: [time(row); 2] }).collect()
    }
}

/// Every so many of one or more rows, and the last.
fn sparse_rows(rows: usize) -> impl Iterator<Item = usize> {
    (0..rows - 1).step_by(ROWS_BETWEEN_MARKS).chain([rows - 1])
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
        let rows = &rows[..rows.len().min(ROWS_JUDGED)];
        let Some(&first) = rows.first() else { return Ok(None) };
        match choice {
            TimeChoice::Rate(_) => Ok(None),
            TimeChoice::IfEvident => Ok(self.evident_clock(rows, channels)),
            TimeChoice::Needed => {
                let is_bare = !channels.contains(&0) && self.headings.names().is_empty();
                let unnamed = || self.clock_in(0, rows).filter(|clock| is_bare && !clock.is_assumed);
                self.evident_clock(rows, channels).or_else(unnamed).map(Some).ok_or_else(|| {
                    Fault::new(
                        format!("{} has no column that is evidently the time, in a known unit", self.title()),
                        "name it with `time_column`, or give the `rate`, such as `rate = 100 Hz`",
                    )
                })
            }
            TimeChoice::Column(choice) => {
                let column = self.find_column(choice)?;
                let cause = || {
                    format!(
                        "{}: this is neither a date and time nor a time in a known unit",
                        self.place(self.grid.line(first), column)
                    )
                };
                self.clock_in(column, rows)
                    .map(Some)
                    .ok_or_else(|| Fault::new(cause(), "check `time_column`, or give the `rate` instead"))
            }
        }
    }

    /// Of the columns that hold stamps or are named as time: the one that rises most often, then one with dates or
    /// with a unit, then the nearest to the left of the channel, since each channel may have its own.
    fn evident_clock(&self, rows: &[usize], channels: &[usize]) -> Option<Clock> {
        let is_named = |clock: &Clock| {
            let name = self
                .headings
                .names()
                .get(clock.column)
                .map_or(String::new(), |name| folded(&split_unit(name).0));
            let starts_with_time =
                name.split([' ', '_', '/']).next().is_some_and(|word| TIME_NAMES.contains(&word));
            let is_first = clock.column == 0
                && (clock.unit.is_some() || (self.headings.is_of_a_logger() && !clock.is_assumed));
            TIME_NAMES.contains(&name.as_str()) || (starts_with_time && clock.unit.is_some()) || is_first
        };
        let merit = |clock: &Clock| {
            let rises = self
                .marks(*clock, &self.grid, rows)
                .windows(2)
                .filter(|pair| pair[1].time[0] > pair[0].time[0])
                .count();
            let is_left = clock.column < channels[0];
            (
                rises,
                clock.epoch == Epoch::Calendar,
                clock.epoch == Epoch::Midnight,
                clock.unit.is_some(),
                is_left,
                if is_left { clock.column } else { usize::MAX - clock.column },
            )
        };
        let near = (0..self.layout.width).filter(|column| {
            !channels.contains(column)
                && (*column < 6 || column + 1 == channels[0] || self.is_headed_like(*column, 0))
        });
        let clocks = near.filter_map(|column| self.clock_in(column, rows));
        clocks.filter(|clock| clock.epoch != Epoch::Start || is_named(clock)).max_by_key(merit)
    }

    fn is_headed_like(&self, column: usize, other: usize) -> bool {
        let first_word =
            |column: usize| self.headings.names().get(column).and_then(|name| name.split(' ').next());
        first_word(column).is_some() && first_word(column) == first_word(other)
    }

    /// `None` if the header gives a unit that is not one of time, and `Some(None)` if it gives none.
    fn time_unit(&self, column: usize) -> Option<Option<f64>> {
        // A logger puts the key of its row of units over the times.
        if let Some(unit) =
            self.headings.unit(column).filter(|unit| !UNIT_KEYS.contains(&folded(&unit.written).as_str()))
        {
            return seconds_in(&unit.written).map(Some);
        }
        let name = self.headings.names().get(column).map_or("", String::as_str);
        let last_word = name
            .rsplit(['_', ' ', '/'])
            .next()
            .filter(|word| word.len() < name.len() || folded(word).starts_with("sec"));
        Some(last_word.and_then(seconds_in))
    }

    fn clock_in(&self, column: usize, rows: &[usize]) -> Option<Clock> {
        let text = |column| self.grid.content(self.grid.cell(rows[0], column));
        let number = |row: usize| {
            if let Reading::Number(value) = self.notation.read(&self.grid, self.grid.cell(row, column)) {
                Some(value)
            } else {
                None
            }
        };
        if number(rows[0]).is_some() {
            let unit = self.time_unit(column)?;
            let is_assumed = unit.is_none()
                && rows.iter().filter_map(|&row| number(row)).all(|value| value.fract() == 0.0);
            // No count of seconds since 1970 is this large.
            let is_finer = unit.is_none() && number(rows[0])? > 1e11;
            return (!is_finer).then_some(Clock {
                epoch: Epoch::Start,
                column,
                is_split: false,
                unit,
                is_assumed,
            });
        }
        let (epoch, is_split) = match stamp(&text(column))? {
            (Some(_), None) => (Epoch::Calendar, matches!(stamp(&text(column + 1)), Some((None, Some(_))))),
            (Some(_), _) => (Epoch::Calendar, false),
            (None, _) => (Epoch::Midnight, false),
        };
        Some(Clock { epoch, column, is_split, unit: None, is_assumed: false })
    }

    fn time(&self, clock: Clock, grid: &Grid, row: usize) -> Option<[f64; 2]> {
        let cell = grid.cell(row, clock.column);
        if clock.epoch == Epoch::Start {
            let Reading::Number(value) = self.notation.read(grid, cell) else { return None };
            return Some([value * clock.unit.unwrap_or(1.0); 2]);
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
        let sparse: Vec<Mark> = sparse_rows(rows.len()).filter_map(mark).collect();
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
