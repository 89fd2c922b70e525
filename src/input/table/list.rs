//! A list of numbers from a table: down a column, along a row, or the sums of a matrix's rows.

use std::ops::RangeInclusive;

use super::Table;
use super::column::{Cells, ColumnChoice, ColumnFacts, ColumnRequest, as_shown};
use super::grid::{CellKind, CellRange};
use super::notation::Reading;
use super::roles::{BadRow, Lines};
use crate::base::diagnostic::Fault;

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub values: Vec<f64>,
    /// The lines whose gaps were skipped.
    pub skipped_lines: Vec<usize>,
    /// Its cells end above the table's last row.
    pub ends_early: bool,
    /// The cells in each row, where it is a block. Else 0.
    pub width: usize,
}

impl Table {
    /// The lines of a range that is several columns wide, where no column is chosen.
    fn block(&self, request: &ColumnRequest) -> Option<RangeInclusive<usize>> {
        let is_unchosen = matches!(request.column, ColumnChoice::Only | ColumnChoice::OnlyChannel)
            && request.keys.is_empty();
        let is_wide = || (0..self.grid.rows.len()).any(|row| self.grid.width(row) > 1);
        self.range.and_then(CellRange::lines).filter(|_| is_unchosen && is_wide())
    }

    pub(super) fn is_along_a_row(&self, request: &ColumnRequest) -> bool {
        self.block(request).is_some_and(|lines| lines.start() == lines.end())
    }

    pub fn column(&self, request: &ColumnRequest) -> Result<(Column, ColumnFacts), Fault> {
        match self.block(request) {
            _ if self.is_along_a_row(request) => self.along_row(request),
            Some(lines) if request.cells == Cells::Counts => self.row_sums(lines, request),
            Some(_) if request.cells == Cells::Grid => self.row_by_row(request),
            _ => self.down_column(request),
        }
    }

    fn down_column(&self, request: &ColumnRequest) -> Result<(Column, ColumnFacts), Fault> {
        let index = self.find_column(&request.column)?;
        let (mut rows, lines) = self.rows_for(request)?;
        while !request.is_record
            && rows.last().is_some_and(|&row| self.grid.is_blank(self.grid.cell(row, index)))
        {
            rows.pop();
        }
        let (mut values, read) =
            self.read_rows(&self.grid, &rows, index, request).map_err(|bad| self.placed(bad, 0))?;
        let gaps = rows.iter().zip(&values).filter(|(_, value)| value.is_nan());
        let skipped_lines = gaps.map(|(&row, _)| self.grid.line(row)).collect();
        values.retain(|value| !value.is_nan());

        let mut facts = self.facts(index, request);
        facts.join(&read, lines);
        facts.summary_line = self.summary_line(&rows, request);
        Ok((
            Column { values, skipped_lines, ends_early: rows.len() < lines.data, width: 0 },
            facts.unless_empty(&self.title())?,
        ))
    }

    fn along_row(&self, request: &ColumnRequest) -> Result<(Column, ColumnFacts), Fault> {
        let mut facts = ColumnFacts::of_column(1);
        let values = self.cells_of_row(0, request, false, &mut facts)?;
        self.of_block(values, facts, 1)
    }

    fn row_by_row(&self, request: &ColumnRequest) -> Result<(Column, ColumnFacts), Fault> {
        let (mut facts, mut values, width) = (ColumnFacts::of_column(1), Vec::new(), self.grid.width(0));
        for row in 0..self.grid.rows.len() {
            if self.grid.width(row) != width {
                let fault = Fault::new(
                    "the row is not as long as the grid's first",
                    "fill every cell of the `range`",
                );
                return Err(self.placed(BadRow { line: self.grid.line(row), column: 0, fault }, 0));
            }
            values.extend(self.cells_of_row(row, request, false, &mut facts)?);
        }
        let (column, facts) = self.of_block(values, facts, self.grid.rows.len())?;
        Ok((Column { width, ..column }, facts))
    }

    /// A column's place and its texts, down to the last that is not empty.
    pub fn texts(&self, request: &ColumnRequest) -> Result<(usize, Vec<String>), Fault> {
        let (column, (rows, _)) = (self.find_column(&request.column)?, self.rows_for(request)?);
        let mut texts: Vec<String> = rows
            .iter()
            .map(|&row| self.grid.content(self.grid.cell(row, column)).trim().to_owned())
            .collect();
        texts.truncate(texts.iter().rposition(|text| !text.is_empty()).map_or(0, |last| last + 1));
        match texts.iter().position(String::is_empty) {
            None => Ok((column, texts)),
            Some(gap) => {
                let fault = Fault::new("the cell is empty", "give a name in every row");
                Err(self.placed(BadRow { line: self.grid.line(rows[gap]), column, fault }, 0))
            }
        }
    }

    /// An empty cell or row of a matrix counts nothing.
    fn row_sums(
        &self,
        lines: RangeInclusive<usize>,
        request: &ColumnRequest,
    ) -> Result<(Column, ColumnFacts), Fault> {
        let (mut facts, mut sums) = (
            ColumnFacts::of_column(1),
            vec![0.0; lines.clone().count().min(crate::base::limits::TABLE_CELLS)],
        );
        for row in 0..self.grid.rows.len() {
            let counts = self.cells_of_row(row, request, true, &mut facts)?;
            // A negative count is left to be refused, and must not cancel another.
            let negative = counts.iter().copied().find(|&count| count < 0.0);
            if let Some(sum) = sums.get_mut(self.grid.line(row) - lines.start()) {
                *sum = negative.unwrap_or_else(|| counts.iter().sum());
            }
        }
        self.of_block(sums, facts, self.grid.rows.len())
    }

    fn cells_of_row(
        &self,
        row: usize,
        request: &ColumnRequest,
        blank_is_zero: bool,
        facts: &mut ColumnFacts,
    ) -> Result<Vec<f64>, Fault> {
        let strict = ColumnRequest { skip_gaps: false, ..request.clone() };
        let value = |column: usize| {
            let cell = self.grid.cell(row, column);
            match self.notation.read(&self.grid, cell) {
                Reading::Number(value) if cell.kind == CellKind::PerCent && request.is_per_cent => {
                    Ok(as_shown(value))
                }
                Reading::Number(value) => Ok(value),
                Reading::Blank if blank_is_zero => Ok(0.0),
                reading => strict.other_cell(reading, &self.grid.content(cell), facts).map_err(|fault| {
                    let fault = if request.skip_gaps {
                        Fault::new(fault.cause, "mend the cell; gaps are skipped only down a column")
                    } else {
                        fault
                    };
                    self.placed(BadRow { line: self.grid.line(row), column, fault }, 0)
                }),
            }
        };
        (0..self.grid.width(row)).map(value).collect()
    }

    fn of_block(
        &self,
        values: Vec<f64>,
        mut facts: ColumnFacts,
        rows: usize,
    ) -> Result<(Column, ColumnFacts), Fault> {
        facts.add(&values);
        (facts.sheet, facts.is_hidden) = (self.sheet.clone(), self.grid.is_hidden);
        facts.lines = Lines { data: rows, ..Lines::default() };
        Ok((Column { values, ..Column::default() }, facts.unless_empty(&self.title())?))
    }
}
