//! The numbers of one column. Nothing is lost in silence: a bad cell is an error unless gaps are skipped.

use std::sync::{Arc, PoisonError};

use super::grid::{CellKind, Grid};
use super::layout::is_labelled;
use super::notation::{Reading, is_time_stamp};
use super::{Delimiter, KeyIndex, Table};
use crate::base::diagnostic::{Fault, Spelling, excerpt, suggest};
use crate::input::text::folded;
use crate::input::unit::Unit;

/// What loggers write when a channel is out of range.
const OVERFLOW_MARKS: [f64; 10] =
    [6999.0, 7999.0, 9999.0, 9999.9, 9999.99, 32_767.0, 32_768.0, 99_999.0, 99_999.9, 999_999.0];

/// A first sample that looks like such a mark is judged by the next different one within this many rows.
const NEIGHBOURS_SOUGHT: usize = 100;

#[derive(Debug, Clone, PartialEq)]
pub enum ColumnChoice {
    /// From 1.
    Number(usize),
    Header(String),
    /// The table has one column.
    Only,
    /// The table has one column, or time and one more.
    OnlyChannel,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ColumnRequest {
    pub column: ColumnChoice,
    /// Only the rows that have this text in that column.
    pub key: Option<(ColumnChoice, String)>,
    pub skip_gaps: bool,
    /// A record runs to the table's end and may hold overflow marks. Another list ends where its cells do.
    pub is_record: bool,
    /// The values that mean "no reading", in place of the usual overflow marks.
    pub missing: Option<Vec<f64>>,
}

/// What was read, in the file's own unit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ColumnFacts {
    /// From 1.
    pub number: usize,
    pub header: String,
    pub header_unit: Option<(String, Unit)>,
    pub sheet: Option<String>,
    /// Its numbers may be a hundredth of what the workbook shows.
    pub may_show_per_cent: bool,
    pub rows: usize,
    pub skipped: usize,
    pub least: f64,
    pub greatest: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub values: Vec<f64>,
    /// The lines whose gaps were skipped.
    pub skipped_lines: Vec<usize>,
}

/// A row that cannot be read, by its line within the grid.
#[derive(Debug)]
pub struct BadRow {
    pub line: usize,
    fault: Fault,
}

impl Table {
    /// The index of a column, from 0.
    pub fn find_column(&self, choice: &ColumnChoice) -> Result<usize, Fault> {
        let (title, names, width) = (self.title(), self.headings.names(), self.layout.width);
        if self.layout.first_data >= self.grid.rows.len() || width == 0 {
            return Err(Fault::new(
                format!("{title} holds no rows of numbers"),
                "check the file, the sheet and the range",
            ));
        }
        let unchosen = |cause: String| {
            let choices = match names {
                [] => format!("it is a number from 1 to {width}"),
                _ => suggest("", names.iter().map(String::as_str).filter(|name| !name.is_empty())),
            };
            Fault::of_setting(cause, |spell| format!("{} must say which; {choices}", spell.name("column")))
        };
        let index = match choice {
            ColumnChoice::Only | ColumnChoice::OnlyChannel
                if width == 1 || self.layout.might_be_one_column =>
            {
                0
            }
            ColumnChoice::OnlyChannel if width == 2 && self.starts_with_time() => 1,
            ColumnChoice::Only | ColumnChoice::OnlyChannel => {
                return Err(unchosen(format!("{title} has {width} columns")));
            }
            ColumnChoice::Number(number) if (1..=width).contains(number) => number - 1,
            ColumnChoice::Number(number) => {
                return Err(unchosen(format!("{title} has no column {number}: it has {width}")));
            }
            ColumnChoice::Header(name) => match self.headings.columns_named(name) {
                [index] => *index,
                [] => {
                    let cause = format!("{title} has no column headed `{}`", excerpt(name));
                    return Err(if names.is_empty() {
                        unchosen(cause)
                    } else {
                        Fault::new(cause, suggest(name, names.iter().map(String::as_str)))
                    });
                }
                [first, second, ..] => {
                    let cause = format!(
                        "{title} has `{name}` over both column {} and column {}",
                        first + 1,
                        second + 1
                    );
                    return Err(Fault::new(cause, "give the column by its number"));
                }
            },
        };
        if index == 0 && self.layout.might_be_one_column {
            let rows = self.layout.first_data..self.grid.rows.len();
            let row =
                rows.into_iter().find(|&row| self.grid.row(row).len() > 1).unwrap_or(self.layout.first_data);
            let text =
                self.grid.row(row).iter().map(|&cell| self.grid.raw(cell)).collect::<Vec<_>>().join(",");
            return Err(Fault::of_setting(
                format!(
                    "{}: `{}` is ambiguous: one number with a comma, or two columns",
                    self.place(self.grid.line(row), 0),
                    excerpt(&text)
                ),
                |spell| {
                    format!(
                        "set {} for decimal commas, or {} for two columns",
                        spell.set("decimal", "comma"),
                        spell.set("delimiter", "comma")
                    )
                },
            ));
        }
        Ok(index)
    }

    /// Whether the first column holds time stamps, or numbers that only rise.
    fn starts_with_time(&self) -> bool {
        let cells = (self.layout.first_data..self.grid.rows.len()).map(|row| self.grid.cell(row, 0));
        let value = |cell| {
            if let Reading::Number(value) = self.notation.read(&self.grid, cell) { value } else { f64::NAN }
        };
        cells.clone().all(|cell| is_time_stamp(self.grid.raw(cell)))
            || cells.map(value).is_sorted_by(|a, b| a < b)
    }

    pub(super) fn facts(&self, index: usize) -> ColumnFacts {
        ColumnFacts {
            number: index + 1,
            header: self.headings.names().get(index).cloned().unwrap_or_default(),
            header_unit: self.headings.unit(index),
            sheet: self.sheet.clone(),
            may_show_per_cent: self.grid.may_show_per_cent
                && (self.layout.first_data..self.grid.rows.len())
                    .any(|row| self.grid.cell(row, index).kind == CellKind::Number),
            least: f64::INFINITY,
            greatest: f64::NEG_INFINITY,
            ..ColumnFacts::default()
        }
    }

    pub fn column(&self, request: &ColumnRequest) -> Result<(Column, ColumnFacts), Fault> {
        let index = self.find_column(&request.column)?;
        let mut rows: Vec<usize> = match &request.key {
            Some((key_column, key)) => self.rows_with_key(self.find_column(key_column)?, key)?,
            None => (self.layout.first_data..self.grid.rows.len()).collect(),
        };
        while !request.is_record
            && rows.last().is_some_and(|&row| self.grid.is_blank(self.grid.cell(row, index)))
        {
            rows.pop();
        }
        let column = self
            .read_rows(&self.grid, rows.iter().copied(), index, request)
            .map_err(|bad| self.placed(bad, 0, index))?;
        let mut facts = self.facts(index);
        facts.add(&column);
        Ok((column, self.unless_empty(facts)?))
    }

    pub(super) fn unless_empty(&self, facts: ColumnFacts) -> Result<ColumnFacts, Fault> {
        if facts.rows > 0 {
            return Ok(facts);
        }
        Err(Fault::of_setting(
            format!("{} has no numbers in column {}", self.title(), facts.number),
            |spell| format!("check {}", spell.name("column")),
        ))
    }

    pub(super) fn placed(&self, bad: BadRow, lines_before: usize, index: usize) -> Fault {
        Fault {
            cause: format!("{}: {}", self.place(lines_before + bad.line, index), bad.fault.cause),
            ..bad.fault
        }
    }

    fn rows_with_key(&self, column: usize, key: &str) -> Result<Vec<usize>, Fault> {
        let mut indexes = self.keys.lock().unwrap_or_else(PoisonError::into_inner);
        let index = Arc::clone(indexes.entry(column).or_insert_with(|| {
            let (mut index, mut current) = (KeyIndex::new(), String::new());
            for row in self.layout.first_data..self.grid.rows.len() {
                // A key that is written once, or merged, holds for the rows below it.
                let cell = self.grid.cell(row, column);
                if !self.grid.repeats_above(cell) {
                    current = folded(&self.grid.content(cell));
                }
                index.entry(current.clone()).or_default().push(row);
            }
            Arc::new(index)
        }));
        drop(indexes);
        if let Some(rows) = index.get("") {
            let cause = format!("{}: this row has no key", self.place(self.grid.line(rows[0]), column));
            return Err(Fault::of_setting(cause, |spell| {
                format!("fill it in, or leave the row out with {}", spell.name("range"))
            }));
        }
        index.get(&folded(key)).cloned().ok_or_else(|| {
            let mut keys: Vec<&str> = index.keys().map(String::as_str).collect();
            keys.sort_unstable();
            let cause =
                format!("{} has no row with `{}` in column {}", self.title(), excerpt(key), column + 1);
            Fault::new(cause, suggest(key, keys))
        })
    }

    /// Reads rows of this table's own grid, or of a later stretch of the same file.
    pub(super) fn read_rows(
        &self,
        grid: &Grid,
        mut rows: impl ExactSizeIterator<Item = usize> + Clone,
        index: usize,
        request: &ColumnRequest,
    ) -> Result<Column, BadRow> {
        let mut column = Column { values: Vec::with_capacity(rows.len()), skipped_lines: Vec::new() };
        let is_plain_record = request.is_record && request.key.is_none();
        let checks_labels = is_plain_record && index > 0 && self.layout.starts_with_values;
        while let Some(row) = rows.next() {
            let bad = |fault| BadRow { line: grid.line(row), fault };
            if grid.row(row).len() != self.layout.width {
                self.check_width(grid, row, is_plain_record.then_some(index)).map_err(bad)?;
            }
            if checks_labels
                && is_labelled(grid, row)
                && !(request.skip_gaps && grid.is_blank(grid.cell(row, index)))
            {
                self.check_label(grid, row, index).map_err(bad)?;
            }
            let neighbour = |value: f64| {
                let differing = |row| match self.notation.read(grid, grid.cell(row, index)) {
                    Reading::Number(next) if next != value => Some(next),
                    _ => None,
                };
                column
                    .values
                    .last()
                    .copied()
                    .or_else(|| rows.clone().take(NEIGHBOURS_SOUGHT).find_map(differing))
            };
            let cell = grid.cell(row, index);
            let reading = self.notation.read(grid, cell);
            match reading {
                Reading::Number(value) if !request.means_no_reading(value, neighbour) => {
                    column.values.push(value)
                }
                Reading::Ambiguous | Reading::Uncalculated => {
                    return Err(bad(cell_fault(reading, grid.raw(cell))));
                }
                _ if request.skip_gaps => column.skipped_lines.push(grid.line(row)),
                _ => return Err(bad(cell_fault(reading, grid.raw(cell)))),
            }
        }
        Ok(column)
    }

    /// A number beside `Total` or `Range`, where the other rows have their time, is no sample.
    fn check_label(&self, grid: &Grid, row: usize, index: usize) -> Result<(), Fault> {
        let Reading::Number(_) = self.notation.read(grid, grid.cell(row, index)) else { return Ok(()) };
        Err(Fault::of_setting(
            format!("the row is labelled `{}`, unlike the samples", excerpt(grid.raw(grid.cell(row, 0)))),
            |spell| format!("leave the row out with {}", spell.name("range")),
        ))
    }

    /// A row with too many fields has shifted its cells. So may one with too few, where only spaces part
    /// them or where a record's channel is still in reach.
    fn check_width(&self, grid: &Grid, row: usize, channel: Option<usize>) -> Result<(), Fault> {
        let fields = grid.row(row).len();
        let (found, expected) = (grid.width(row), self.layout.width);
        let shifted = match grid.delimiter {
            None => false,
            Some(Delimiter::Spaces) => found != expected,
            Some(_) => {
                found > expected
                    || channel.is_some_and(|index| index < fields && fields < self.layout.usual_numbers)
            }
        };
        if !shifted {
            return Ok(());
        }
        Err(Fault::of_setting(format!("found {found} fields instead of {expected}"), |spell| {
            format!(
                "a decimal comma, a thousands mark or a missing cell shifts the columns; mend the row, or set {} or {}",
                spell.name("delimiter"),
                spell.name("range")
            )
        }))
    }
}

impl ColumnRequest {
    #[inline]
    fn means_no_reading(&self, value: f64, neighbour: impl Fn(f64) -> Option<f64>) -> bool {
        let size = value.abs();
        match &self.missing {
            Some(marks) => marks.contains(&value),
            None if size < OVERFLOW_MARKS[0] || !self.is_record => false,
            // A signal that climbs through 9999 is not a mark; one that leaps to it is.
            None => {
                size >= 1e30
                    || (OVERFLOW_MARKS.contains(&size)
                        && neighbour(value).is_none_or(|near| (value - near).abs() > 0.5 * size))
            }
        }
    }
}

impl ColumnFacts {
    pub(super) fn add(&mut self, column: &Column) {
        self.rows += column.values.len();
        self.skipped += column.skipped_lines.len();
        for &value in &column.values {
            self.least = if value < self.least { value } else { self.least };
            self.greatest = if value > self.greatest { value } else { self.greatest };
        }
    }
}

/// For a workbook's own number under the unit `%`.
pub fn per_cent_fault(remedy: &str) -> Fault {
    Fault::new(
        "the unit `%` is ambiguous in this workbook: a cell formatted to show 60% holds 0.6",
        format!("if the cells are so formatted, {remedy}; if not, save the sheet as CSV"),
    )
}

pub fn cell_fault(reading: Reading, text: &str) -> Fault {
    let skip = |spell: Spelling| {
        let (range, gaps) = (spell.name("range"), spell.set("gaps", "skip"));
        format!("mend the cell, leave the row out with {range}, or set {gaps} to pass over such cells")
    };
    let text = excerpt(text);
    match reading {
        Reading::Blank => Fault::of_setting("the cell is empty", skip),
        Reading::Gap => Fault::of_setting(format!("`{text}` marks a missing value"), skip),
        Reading::Text => Fault::of_setting(format!("`{text}` is not a number"), skip),
        Reading::Number(_) => Fault::of_setting(
            format!("`{text}` looks like a logger's mark for overflow or no reading"),
            |spell| {
                format!(
                    "set {} to pass over such cells, or {} if it is a true value",
                    spell.set("gaps", "skip"),
                    spell.set("missing", "[]")
                )
            },
        ),
        Reading::Uncalculated => Fault::new(
            format!("the formula `={text}` has no stored value"),
            "open the workbook in a spreadsheet program, recalculate it and save it as xlsx",
        ),
        Reading::Ambiguous => Fault::of_setting(
            format!("`{text}` is ambiguous: its mark may be a decimal one or may group thousands"),
            |spell| format!("set {} or {}", spell.set("decimal", "comma"), spell.set("decimal", "point")),
        ),
    }
}
