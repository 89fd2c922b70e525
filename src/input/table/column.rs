//! The numbers of one column. Nothing is lost in silence: a bad cell is an error unless gaps are skipped.

use super::classes::{self, Class};
use super::grid::{CellKind, Grid};
use super::header_unit::HeaderUnit;
use super::layout::is_labelled;
use super::notation::{Reading, is_time_stamp};
use super::roles::{BadRow, Lines};
use super::{Delimiter, Table};
use crate::base::diagnostic::{Fault, Spelling, excerpt, suggest};
use crate::input::number;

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
    /// Only the rows that have each text in its column.
    pub keys: Vec<(ColumnChoice, String)>,
    pub skip_gaps: bool,
    /// A record runs to the table's end and may hold overflow marks. Another list ends where its cells do.
    pub is_record: bool,
    /// The values that mean "no reading", in place of the usual overflow marks.
    pub missing: Option<Vec<f64>>,
    /// Its unit is `%`, so a cell that is formatted as per cent gives what it shows.
    pub is_per_cent: bool,
    pub cells: Cells,
}

/// What the cells may be besides numbers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cells {
    Numbers,
    /// Each gives its upper bound, or its middle. That of an open class is in the file's unit.
    Classes {
        at_middle: bool,
        open_bound: Option<f64>,
    },
    /// A block of them is summed by rows.
    Counts,
    RunOuts,
    /// A block of them is read row by row.
    Grid,
}

/// What was read, in the file's own unit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ColumnFacts {
    /// From 1.
    pub number: usize,
    pub header: String,
    pub header_unit: Option<HeaderUnit>,
    pub sheet: Option<String>,
    pub is_hidden: bool,
    pub rows: usize,
    pub skipped: usize,
    pub least: f64,
    pub greatest: f64,
    pub lines: Lines,
    /// A line that might be data but is not read, and one that is read but labelled as a total.
    pub doubtful_line: Option<usize>,
    pub summary_line: Option<usize>,
    /// Its times are whole numbers without a unit, and are taken as seconds.
    pub time_is_assumed: bool,
    /// Both are 0 unless the cells are classes.
    pub widest_class: f64,
    pub top_of_classes: f64,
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
        let rows =
            (self.layout.first_data..self.grid.rows.len()).filter(|&row| !is_labelled(&self.grid, row));
        let cells = rows.map(|row| self.grid.cell(row, 0));
        let value = |cell| {
            if let Reading::Number(value) = self.notation.read(&self.grid, cell) { value } else { f64::NAN }
        };
        let is_rising = cells.clone().all(|cell| is_time_stamp(self.grid.raw(cell)))
            || cells.map(value).is_sorted_by(|a, b| a < b);
        self.layout.starts_with_values && is_rising
    }

    pub(super) fn facts(&self, index: usize, request: &ColumnRequest) -> ColumnFacts {
        ColumnFacts {
            header: self.headings.names().get(index).cloned().unwrap_or_default(),
            header_unit: self.headings.unit(index),
            sheet: self.sheet.clone(),
            is_hidden: self.grid.is_hidden,
            lines: self.roles.above,
            doubtful_line: self.doubtful_line(index, request),
            ..ColumnFacts::of_column(index + 1)
        }
    }

    /// Whether it has a column, for choosing among sheets.
    pub fn has_column(&self, choice: &ColumnChoice) -> bool {
        match choice {
            // Any sheet with numbers may be the one meant.
            ColumnChoice::Only | ColumnChoice::OnlyChannel => {
                self.find_column(&ColumnChoice::Number(1)).is_ok()
            }
            _ => self.find_column(choice).is_ok(),
        }
    }

    /// One value for each of some rows, of this table's own grid or of a later stretch of the same file. A gap that
    /// is skipped is NaN.
    pub(super) fn read_rows(
        &self,
        grid: &Grid,
        rows: &[usize],
        index: usize,
        request: &ColumnRequest,
    ) -> Result<(Vec<f64>, ColumnFacts), BadRow> {
        let (mut values, mut facts) =
            (Vec::<f64>::with_capacity(rows.len()), ColumnFacts::of_column(index + 1));
        let is_plain_record = request.is_plain_record();
        let checks_labels = is_plain_record && index > 0 && self.layout.starts_with_values;
        loop {
            if request.missing.is_none() {
                self.read_usual_rows(grid, &rows[values.len()..], index, checks_labels, &mut values);
            }
            let place = values.len();
            let Some(&row) = rows.get(place) else { break };
            let bad = |fault| BadRow { line: grid.line(row), column: index, fault };
            if grid.row(row).len() != self.layout.width
                && self.is_torn(grid, row, index, request).map_err(bad)?
            {
                facts.lines.torn += 1;
                values.push(f64::NAN);
                continue;
            }
            let cell = grid.cell(row, index);
            if checks_labels && is_labelled(grid, row) && !(request.skip_gaps && grid.is_blank(cell)) {
                self.check_label(grid, row, index).map_err(bad)?;
            }
            let neighbour = |value: f64| {
                let differing = |&row: &usize| match self.notation.read(grid, grid.cell(row, index)) {
                    Reading::Number(next) if next != value => Some(next),
                    _ => None,
                };
                let before = values.iter().rev().copied().find(|value| !value.is_nan());
                before.or_else(|| rows[place + 1..].iter().take(NEIGHBOURS_SOUGHT).find_map(differing))
            };
            let value = match self.notation.read(grid, cell) {
                Reading::Number(value) if cell.kind == CellKind::PerCent && request.is_per_cent => {
                    as_shown(value)
                }
                Reading::Number(value) if !request.means_no_reading(value, neighbour) => value,
                reading => request.other_cell(reading, &grid.content(cell), &mut facts).map_err(bad)?,
            };
            values.push(value);
        }
        facts.add(&values);
        Ok((values, facts))
    }

    /// Nearly every row of a record is whole, starts with a figure, and holds a small number. This stops at any other.
    #[inline(never)]
    fn read_usual_rows(
        &self,
        grid: &Grid,
        rows: &[usize],
        index: usize,
        checks_labels: bool,
        values: &mut Vec<f64>,
    ) {
        if !self.notation.has_decimal_points() {
            return;
        }
        let width = self.layout.width;
        let value_of = |&row: &usize| {
            let cells = Some(grid.row(row)).filter(|cells| cells.len() == width)?;
            let cell = *cells.get(index).filter(|cell| cell.kind == CellKind::Text)?;
            let eight = grid.text.as_bytes().get(cell.start as usize..)?.first_chunk()?;
            let value = number::short_decimal(*eight, (cell.end - cell.start) as usize)
                .or_else(|| number::ordinary(grid.raw(cell)))?;
            (value.abs() < OVERFLOW_MARKS[0] && (!checks_labels || grid.starts_with_digit(cells[0])))
                .then_some(value)
        };
        values.extend(rows.iter().map_while(value_of));
    }

    /// A number beside `Total` or `Range`, where the other rows have their time, is no sample.
    fn check_label(&self, grid: &Grid, row: usize, index: usize) -> Result<(), Fault> {
        let Reading::Number(_) = self.notation.read(grid, grid.cell(row, index)) else { return Ok(()) };
        Err(Fault::of_setting(
            format!("the row is labelled `{}`, unlike the samples", excerpt(grid.raw(grid.cell(row, 0)))),
            |spell| format!("leave the row out with {}", spell.name("range")),
        ))
    }

    /// A row with too many fields has shifted its cells. So may one with too few, where only spaces part them or
    /// where a record's channel is still in reach. Such a row is torn, and an error unless gaps are skipped.
    fn is_torn(&self, grid: &Grid, row: usize, index: usize, request: &ColumnRequest) -> Result<bool, Fault> {
        let (fields, found, expected) = (grid.row(row).len(), grid.width(row), self.layout.width);
        let lacks_channels =
            request.is_plain_record() && index < fields && fields < self.layout.usual_numbers;
        let is_shifted = match grid.delimiter {
            None => false,
            Some(Delimiter::Spaces) => found != expected,
            Some(_) => found > expected || lacks_channels,
        };
        // A comma too many is more likely to be a decimal or thousands mark, in the very samples that matter.
        let may_skip =
            request.is_plain_record() && (found < expected || grid.delimiter != Some(Delimiter::Comma));
        if !is_shifted || (may_skip && request.skip_gaps) {
            return Ok(is_shifted);
        }
        Err(Fault::of_setting(
            format!("found {found} fields instead of {expected}"),
            |spell| match may_skip {
                true => format!(
                    "the line is torn; mend it, or set {} to pass over such lines",
                    spell.set("gaps", "skip")
                ),
                false => format!(
                    "a decimal comma, a thousands mark or a missing cell shifts the columns; mend the row, or set {} or {}",
                    spell.name("delimiter"),
                    spell.name("range")
                ),
            },
        ))
    }
}

/// The figure before the `%` of a cell that holds this, without the round-off of multiplying by 100.
pub fn as_shown(ratio: f64) -> f64 {
    format!("{:.14e}", 100.0 * ratio).parse().unwrap_or(100.0 * ratio)
}

impl ColumnRequest {
    pub fn new(column: ColumnChoice, is_record: bool) -> Self {
        Self {
            column,
            keys: Vec::new(),
            skip_gaps: false,
            is_record,
            missing: None,
            is_per_cent: false,
            cells: Cells::Numbers,
        }
    }

    pub fn is_plain_record(&self) -> bool {
        self.is_record && self.keys.is_empty()
    }

    /// The value of a cell that is no plain number.
    #[cold]
    pub(super) fn other_cell(
        &self,
        reading: Reading,
        text: &str,
        facts: &mut ColumnFacts,
    ) -> Result<f64, Fault> {
        match (reading, self.cells, Class::parse(text)) {
            (Reading::Text, Cells::Classes { at_middle, open_bound }, Some(Class { from, to })) => {
                let to = to.or(open_bound.filter(|&bound| bound > from)).ok_or_else(|| {
                    let hint = "give the largest range that it may hold, above its lower bound: `open_bound = … MPa`";
                    Fault::new(format!("the class `{}` has no upper bound", excerpt(text)), hint)
                })?;
                facts.widest_class = facts.widest_class.max(to - from);
                facts.top_of_classes = facts.top_of_classes.max(to);
                Ok(if at_middle { 0.5 * (from + to) } else { to })
            }
            (Reading::Text, Cells::RunOuts, _) => classes::run_out(text).ok_or_else(|| {
                Fault::new(
                    format!("`{}` does not say whether the specimen ran out", excerpt(text)),
                    "write `run-out` or 1, and `failure` or 0",
                )
            }),
            (Reading::Ambiguous | Reading::Uncalculated, ..) => Err(cell_fault(reading, text)),
            _ if self.skip_gaps => Ok(f64::NAN),
            _ => Err(cell_fault(reading, text)),
        }
    }

    #[inline]
    pub fn means_no_reading(&self, value: f64, neighbour: impl Fn(f64) -> Option<f64>) -> bool {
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
    pub fn of_column(number: usize) -> Self {
        Self { number, least: f64::INFINITY, greatest: f64::NEG_INFINITY, ..Self::default() }
    }

    /// Its header, or else its number.
    pub fn name(&self) -> String {
        if self.header.is_empty() { format!("#{}", self.number) } else { self.header.clone() }
    }

    pub fn add(&mut self, values: &[f64]) {
        let mut gaps = 0;
        for &value in values {
            gaps += usize::from(value.is_nan());
            self.least = if value < self.least { value } else { self.least };
            self.greatest = if value > self.greatest { value } else { self.greatest };
        }
        (self.rows, self.skipped) = (self.rows + values.len() - gaps, self.skipped + gaps);
    }

    /// With a later part of the same column, among whose lines of data are any torn ones.
    pub fn join(&mut self, later: &Self, lines: Lines) {
        self.rows += later.rows;
        self.skipped += later.skipped;
        self.least = self.least.min(later.least);
        self.greatest = self.greatest.max(later.greatest);
        self.widest_class = self.widest_class.max(later.widest_class);
        self.top_of_classes = self.top_of_classes.max(later.top_of_classes);
        self.lines += Lines { data: lines.data - later.lines.torn, torn: later.lines.torn, ..lines };
    }

    pub fn unless_empty(self, title: &str) -> Result<Self, Fault> {
        if self.rows > 0 {
            return Ok(self);
        }
        Err(Fault::of_setting(format!("{title} has no numbers in column {}", self.number), |spell| {
            format!("check {}", spell.name("column"))
        }))
    }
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
