//! The samples of a record from a table: one column or a sum of several, with their times.

use super::Table;
use super::clock::{Clock, Epoch, Mark, TimeChoice};
use super::column::{ColumnFacts, ColumnRequest};
use super::grid::Grid;
use super::roles::{BadRow, Lines};
use crate::base::diagnostic::Fault;

#[derive(Debug, Clone, PartialEq)]
pub struct RecordRequest {
    /// Each column, with the factor that it takes in the sum.
    pub terms: Vec<(ColumnRequest, f64)>,
    pub time: TimeChoice,
}

/// A stretch of a record. A gap that is skipped is NaN.
#[derive(Debug, Default)]
pub struct Samples {
    pub values: Vec<f64>,
    pub marks: Vec<Mark>,
}

/// Whatever takes a record as it goes by.
pub trait Sink: Send {
    /// `epoch` is `None` for a file without times.
    fn start_file(&mut self, name: &str, epoch: Option<Epoch>);
    fn take(&mut self, samples: Samples);
}

/// Where a request's columns are in one file, and what has been read of each.
pub struct Plan<'r> {
    request: &'r RecordRequest,
    clock: Option<Clock>,
    pub facts: Vec<ColumnFacts>,
}

/// What a stretch gives, before it is added to the whole.
pub struct Part {
    samples: Samples,
    facts: Vec<ColumnFacts>,
}

impl RecordRequest {
    /// The sum of one value of each term, row by row.
    pub fn sum(&self, mut columns: Vec<Vec<f64>>) -> Vec<f64> {
        let mut sum = columns.remove(0);
        let factor = self.terms[0].1;
        sum.iter_mut().for_each(|value| *value *= factor);
        for (column, (_, factor)) in columns.iter().zip(&self.terms[1..]) {
            sum.iter_mut().zip(column).for_each(|(total, value)| *total += value * factor);
        }
        sum
    }
}

impl<'r> Plan<'r> {
    pub(super) fn new(
        table: &Table,
        request: &'r RecordRequest,
        rows: &[usize],
        sink: &mut dyn Sink,
    ) -> Result<Self, Fault> {
        let channels: Vec<usize> =
            request.terms.iter().map(|(own, _)| table.find_column(&own.column)).collect::<Result<_, _>>()?;
        let clock = table.clock(&request.time, rows, &channels)?;
        sink.start_file(&table.label, clock.map(|clock| clock.epoch));
        let facts = |(&index, (own, _)): (&usize, &(ColumnRequest, f64))| ColumnFacts {
            time_is_assumed: clock.is_some_and(|clock| clock.is_assumed),
            ..table.facts(index, own)
        };
        Ok(Self { request, clock, facts: channels.iter().zip(&request.terms).map(facts).collect() })
    }

    pub(super) fn read(&self, table: &Table, grid: &Grid, rows: &[usize]) -> Result<Part, BadRow> {
        let terms = self.request.terms.iter().zip(&self.facts);
        let read = terms.map(|((request, _), facts)| table.read_rows(grid, rows, facts.number - 1, request));
        let (columns, facts): (Vec<_>, Vec<_>) = read.collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        let values = self.request.sum(columns);
        let mut marks = self.clock.map(|clock| table.marks(clock, grid, rows)).unwrap_or_default();
        // A torn line's first number is no time.
        marks.retain(|mark| !values[mark.row].is_nan() || grid.width(rows[mark.row]) > 1);
        Ok(Part { samples: Samples { values, marks }, facts })
    }
}

impl Part {
    pub(super) fn hand_to(self, whole: &mut [ColumnFacts], lines: Lines, sink: &mut dyn Sink) {
        whole.iter_mut().zip(&self.facts).for_each(|(whole, part)| whole.join(part, lines));
        sink.take(self.samples);
    }
}

impl Table {
    /// Hands a record to a sink from a table that is held whole, and says what was read of each term.
    pub fn feed(&self, request: &RecordRequest, sink: &mut dyn Sink) -> Result<Vec<ColumnFacts>, Fault> {
        let first = &request.terms[0].0;
        if request.terms.len() == 1 && self.is_along_a_row(first) {
            let (column, facts) = self.column(first)?;
            sink.start_file(&self.label, None);
            sink.take(Samples { values: request.sum(vec![column.values]), marks: Vec::new() });
            return Ok(vec![facts]);
        }
        self.find_column(&first.column)?;
        let (rows, lines) = self.rows_for(first)?;
        let mut plan = Plan::new(self, request, &rows, sink)?;
        plan.facts[0].summary_line = self.summary_line(&rows, first);
        plan.read(self, &self.grid, &rows).map_err(|bad| self.placed(bad, 0))?.hand_to(
            &mut plan.facts,
            lines,
            sink,
        );
        plan.facts.into_iter().map(|facts| facts.unless_empty(&self.title())).collect()
    }
}
